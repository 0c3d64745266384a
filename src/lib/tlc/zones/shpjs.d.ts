/** The little that taxilab uses of shpjs, which ships no types. */
declare module 'shpjs' {
  /** GeoJSON geometries, in longitude and latitude if `prj` names the file's projection. */
  export function parseShp(shp: Uint8Array, prj?: string): unknown[];
  export function parseDbf(dbf: Uint8Array, encoding?: string): Record<string, unknown>[];
}
