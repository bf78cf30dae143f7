import { kml } from '@tmcw/togeojson'
import { DOMParser } from '@xmldom/xmldom'
import { InputError } from '../../common/errors'
import { polygonsOf, type GeoJsonPolygons } from '../buildings-geojson'
import { ringAreaOf } from '../buildings-shape'
import { statedHeightM } from './heights'

/** An extruded polygon is drawn at its roof. Null unless its altitudes are above the ground. */
function roofHeightM(placemark: Element): number | null {
  const textsOf = (tag: string): string[] =>
    Array.from(placemark.getElementsByTagName(tag), (node) => node.textContent ?? '')
  if (!textsOf('altitudeMode').some((mode) => mode.trim() === 'relativeToGround')) return null
  const corners = textsOf('coordinates').flatMap((text) => text.replace(/,\s+/g, ',').split(/\s+/))
  return corners.reduce((highest, corner) => Math.max(highest, Number(corner.split(',')[2]) || 0), 0)
}

function featuresOf(text: string): unknown[] {
  const fail = (message: string): never => {
    throw new Error(message)
  }
  // The parser closes whatever is left open, which would hide that a file was cut short.
  if (!/<\/(\w+:)?kml\s*>/.test(text.slice(-4096))) fail('no end tag')
  const parser = new DOMParser({ errorHandler: { warning: () => undefined, error: fail, fatalError: fail } })
  const document = parser.parseFromString(text, 'text/xml')
  // togeojson drops the altitude mode, but keeps a placemark's id.
  const roofsM = Array.from(document.getElementsByTagName('Placemark'), (placemark, index) => {
    placemark.setAttribute('id', String(index))
    return roofHeightM(placemark)
  })
  return kml(document).features.map(({ id, geometry, properties }) => ({
    geometry,
    properties: statedHeightM(properties ?? {}) === null ? { ...properties, height: roofsM[Number(id)] } : properties,
  }))
}

export function parseKml(text: string, fileName: string): GeoJsonPolygons {
  let features: unknown[]
  try {
    features = featuresOf(text)
  } catch (error) {
    throw new InputError(`${fileName} is damaged or incomplete KML. Export it again.`, { cause: error })
  }
  const file = polygonsOf(features, fileName)
  // A modelled building has its walls as polygons too.
  return { ...file, polygons: file.polygons.filter(({ rings }) => ringAreaOf(rings[0]) > 1e-14) }
}
