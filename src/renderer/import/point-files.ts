/** Whether a dropped GeoJSON or KML file starts with points, which are measurements, and not with footprints. */
export async function holdsPoints(file: File): Promise<boolean> {
  const head = (await file.slice(0, 262_144).text()).replaceAll('\0', '')
  return /"type"\s*:\s*"Point"|<(\w+:)?(Point|Track)[\s>]/.test(head) && !/Polygon["\s>]/.test(head)
}
