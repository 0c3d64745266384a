import { createRequire } from 'node:module';
import { Resvg } from '@resvg/resvg-js';
import { encode } from 'fast-png';
import gifenc from 'gifenc';

export interface Picture {
  png: Uint8Array;
  /** The size in CSS pixels. */
  width: number;
  height: number;
}

/** The font travels with the package: where resvg finds none, it silently draws no text. */
const FONT_FILES = ['400Regular', '700Bold'].map((weight) =>
  createRequire(import.meta.url).resolve(`@expo-google-fonts/arimo/${weight}/Arimo_${weight}.ttf`),
);

/** Paints an SVG as a PNG of 256 colours, which looks the same as a full one at two fifths of the size. */
export function paint(svg: string, zoom = 1): Picture {
  const font = { loadSystemFonts: false, fontFiles: FONT_FILES, defaultFontFamily: 'Arimo' };
  const { pixels, width, height } = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: zoom } }).render();
  const rgba = new Uint8Array(pixels);
  const palette = gifenc.quantize(rgba, 256);
  const png = encode({ width, height, data: gifenc.applyPalette(rgba, palette), channels: 1, depth: 8, palette });
  return { png, width: width / zoom, height: height / zoom };
}
