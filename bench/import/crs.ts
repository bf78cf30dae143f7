// Compares coordinate systems with pyproj's, by code and as the WKT of a .prj file:
//   python3 bench/import/crs-reference.py 1 | npx tsx bench/import/crs.ts
// The 1 takes every system, and 10 every tenth.
import { createInterface } from 'node:readline'
import { createProjection, resolveCrs } from '../../src/core/world/crs'
import { createTangentPlane } from '../../src/core/world/frame-plane'
import type { LatLon } from '../../src/core/world/types'

type Reference = LatLon & { code: number; x: number; y: number; texts: Record<string, string | null> }

async function verdictOn(text: string, reference: Reference): Promise<string> {
  const crs = await resolveCrs(text, reference).catch(() => null)
  if (!crs) return 'refused'
  const { latDeg, lonDeg } = createProjection(crs.definition).toLatLon(reference.x, reference.y)
  const { x, y } = createTangentPlane(reference).fromLatLon(latDeg, lonDeg)
  const errorM = Math.hypot(x, y)
  if (crs.lacksShift && !(errorM < 5)) return 'further, with a warning that no shift is known'
  return errorM < 0.1 ? 'within 0.1 m' : errorM < 5 ? 'within 5 m' : errorM < 50 ? 'within 50 m' : 'further'
}

async function compare(): Promise<void> {
  const codes = new Map<string, number[]>()
  for await (const line of createInterface(process.stdin)) {
    const reference: Reference = JSON.parse(line)
    for (const [form, text] of Object.entries(reference.texts)) {
      const key = text && `${form}, ${await verdictOn(text, reference)}`
      if (key) codes.set(key, [...(codes.get(key) ?? []), reference.code])
    }
  }
  for (const [key, found] of [...codes].sort())
    console.log(`${key}: ${found.length}${key.endsWith('0.1 m') ? '' : ` (${found.slice(0, 80).join(' ')})`}`)
}

void compare()
