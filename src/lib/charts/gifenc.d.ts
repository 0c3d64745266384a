// The package has no types. These are the two functions that png.ts uses.
declare module 'gifenc' {
  const gifenc: {
    quantize(rgba: Uint8Array, colors: number): [number, number, number][];
    applyPalette(rgba: Uint8Array, palette: [number, number, number][]): Uint8Array;
  };
  export default gifenc;
}
