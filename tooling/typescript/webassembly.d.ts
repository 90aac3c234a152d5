/** What the kernels' loaders use of the WebAssembly API. Its types otherwise come only with those of the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { readonly buffer: ArrayBuffer; grow(pages: number): void };
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
};
