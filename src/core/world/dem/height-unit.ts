import { FOOT_M } from '../../common/math'
import { resolveCrs } from '../crs'

export const US_FOOT_M = 1200 / 3937

/** Metres per unit, for a name such as "metre", "ft" or "US survey foot". */
export function unitMOf(name: string): number | null {
  if (/f(oo|ee)?t/i.test(name)) return /us|survey/i.test(name) ? US_FOOT_M : FOOT_M
  return { m: 1, dm: 0.1, cm: 0.01, mm: 0.001 }[name.trim().toLowerCase()] ?? (/^met(er|re)/i.test(name) ? 1 : null)
}

/** Metres per unit of a file's heights. Where none is stated, a grid in feet has its heights in feet too. */
export async function heightUnitOf(
  fileName: string,
  crs: string | null,
  statedM: number | null,
): Promise<{ unitM: number; warnings: string[] }> {
  const vertical = /VERT_?(?:CS|CRS)\[.*?UNIT\["[^"]*",\s*([\d.]+)/s.exec(crs ?? '')
  const unitM = statedM ?? (vertical && Number(vertical[1]))
  if (unitM) return { unitM, warnings: [] }
  const gridUnitM = crs === null ? 1 : ((await resolveCrs(crs).catch(() => null))?.unitM ?? 1)
  if (Math.abs(gridUnitM - FOOT_M) > 0.001) return { unitM: 1, warnings: [] }
  const remedy = 'If they are metres, say so in a GeoTIFF: gdal_edit.py -units m FILE'
  return {
    unitM: gridUnitM,
    warnings: [`${fileName} names no unit for its heights. They were taken as feet, like its x and y. ${remedy}`],
  }
}
