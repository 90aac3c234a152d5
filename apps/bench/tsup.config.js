// The workspace's packages stay outside the bundle, so that what is measured is what gets published.
export default { entry: ["src/bin.ts"], format: "esm", target: "es2023", clean: true, silent: true };
