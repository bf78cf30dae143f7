import type { Point3 } from '../../world/types'
import { captionOf } from '../../plan/maps/layers'
import { zip } from './bundle'
import { rounded } from './csv'
import { northOf, type ExportCrs } from './layout'
import { writeLegend } from './legend'
import { rasterPng } from './picture'
import type { PointSet } from './points'
import type { Notes, Raster } from './raster'
import { escapeXml, utf8 } from './text'
import { wrapDeg } from '../../world/frame-plane'

/** Google Earth shows names and descriptions as HTML once it has parsed the XML, so text is escaped for both. */
const asHtmlText = (text: string): string => escapeXml(escapeXml(text))

function kmlDocument(notes: Notes, features: string[]): Uint8Array {
  const lines = Object.entries(notes).map(([key, value]) => asHtmlText(`${key}: ${value}`))
  // A name has no room for entities, so its angle brackets become quotation marks that look like them.
  const name = escapeXml(notes.title.replaceAll('<', '‹').replaceAll('>', '›'))
  return utf8(
    [
      '<?xml version="1.0" encoding="UTF-8"?>',
      '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>',
      `<name>${name}</name>`,
      `<description>${lines.join(escapeXml('<br>'))}</description>`,
      ...features,
      '</Document></kml>\n',
    ].join('\n'),
  )
}

/** A ground overlay and its legend. The raster must be laid out in longitude and latitude, as the overlay is. */
export function writeKmz(raster: Raster): Uint8Array {
  const { layout, bands, notes } = raster
  const { west, south } = layout
  const east = west + layout.columns * layout.pixelWidth
  const corner = 'x="0.01" y="0.05" xunits="fraction" yunits="fraction"'
  const kml = kmlDocument(notes, [
    `<GroundOverlay><name>${escapeXml(captionOf(bands[0].quantity))}</name><color>ccffffff</color>`,
    '<Icon><href>overlay.png</href></Icon>',
    `<LatLonBox><north>${northOf(layout)}</north><south>${south}</south><east>${east}</east><west>${west}</west></LatLonBox>`,
    '</GroundOverlay>',
    '<ScreenOverlay><name>Legend</name><Icon><href>legend.png</href></Icon>',
    `<overlayXY ${corner}/><screenXY ${corner}/></ScreenOverlay>`,
  ])
  return zip({ 'doc.kml': kml, 'overlay.png': rasterPng(raster), 'legend.png': writeLegend(raster) })
}

/** Placemarks at their height above ground, and any routes. */
export function writePointsKml({ points, lines, notes }: PointSet, crs: ExportCrs): Uint8Array {
  const coordinates = (through: readonly Point3[]): string => {
    const triples = through.map((point) => {
      const { x, y } = crs.fromFrame(point)
      return `${rounded(wrapDeg(x), 8)},${rounded(y, 8)},${rounded(point.z, 2)}`
    })
    return `<altitudeMode>relativeToGround</altitudeMode><coordinates>${triples.join(' ')}</coordinates>`
  }
  const placemarks = points.map((point) => {
    const data = Object.entries(point.fields).map(
      ([key, value]) => `<Data name="${key}"><value>${Number.isNaN(value) ? '' : value}</value></Data>`,
    )
    return (
      `<Placemark><name>${escapeXml(point.name)}</name><ExtendedData>${data.join('')}</ExtendedData>` +
      `<Point><extrude>1</extrude>${coordinates([point])}</Point></Placemark>`
    )
  })
  for (const line of lines) {
    placemarks.push(
      `<Placemark><name>${escapeXml(line.name)}</name>` +
        '<Style><LineStyle><color>ff00a5ff</color><width>3</width></LineStyle></Style>' +
        `<LineString>${coordinates(line.points)}</LineString></Placemark>`,
    )
  }
  return kmlDocument(notes, placemarks)
}
