import "@atspeed/runner/worker";
