import type { Credit } from '../credit'

export const OSM_CREDIT: Credit = {
  short: '© OpenStreetMap contributors',
  full: '© OpenStreetMap contributors, under the Open Database License: openstreetmap.org/copyright.',
}

/** The providers' own statements, from github.com/tilezen/joerd/blob/master/docs/attribution.md. */
const TERRAIN_STATEMENTS = [
  '3DEP, GMTED2010 and SRTM data courtesy of the U.S. Geological Survey',
  'ETOPO1: U.S. National Oceanic and Atmospheric Administration',
  'ArcticDEM: created from DigitalGlobe, Inc., imagery and funded under National Science Foundation awards 1043681, 1559691, and 1542736',
  'Australia: © Commonwealth of Australia (Geoscience Australia) 2017',
  'Austria: © offene Daten Österreichs – Digitales Geländemodell (DGM) Österreich',
  'Canada: contains information licensed under the Open Government Licence – Canada',
  'Europe: produced using Copernicus data and information funded by the European Union - EU-DEM layers',
  'Mexico: INEGI, Continental relief, 2016',
  'New Zealand: Copyright 2011 Crown copyright (c) Land Information New Zealand and the New Zealand Government (All rights reserved)',
  'Norway: © Kartverket',
  'United Kingdom: © Environment Agency copyright and/or database right 2015 (All rights reserved)',
]

export const TERRAIN_TILES_CREDIT: Credit = {
  short: 'Terrain: Mapzen, USGS, NOAA and others',
  full: `Terrain Tiles by Mapzen. ${TERRAIN_STATEMENTS.join('; ')}.`,
}
