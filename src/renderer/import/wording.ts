/** The setting of the import dialog that does what each flag does. */
const SETTINGS: Record<string, string> = {
  array: 'Array',
  axes: 'Axes',
  buildings: 'Buildings',
  'clock-offset': 'Clock offset',
  codebook: 'Codebook',
  column: 'the lists above the table',
  crs: 'Coordinate system',
  encoding: 'Encoding',
  'first-beam': 'First beam',
  'flight-log': 'Flight log',
  heading: 'Heading',
  'locate-sites': 'Locate sites',
  'max-gap': 'Largest gap',
  missing: 'Codes for no reading',
  'rx-datum': 'UE datum',
  'rx-height': 'UE height',
  'rx-offset': 'UE offset',
  sensitivity: 'Sensitivity',
  sites: 'Site list',
  tx: 'Fixed site',
  'tx-datum': 'Transmitter datum',
  'tx-height': 'Transmitter height',
  'tx-offset': 'Transmitter offset',
  'tx-power': 'Transmit power',
  where: 'Filters',
}

/** An import's message, which names command-line flags, with the app's own settings in their place. */
export const inAppWords = (message: string): string =>
  message
    .replace(/ Its columns are .*$/s, '')
    .replace(/ If that is (wrong|right), add --.*$| \(as in --where .*\)/s, '')
    .replace(/by its number with --.*$/s, 'by choosing its role above the table.')
    .replace(/ \(--[\w-]+\)/g, '')
    .replace(/Name it with --[\w-]*column .*?(?=, or give|\.( |$))/, 'Choose its role above the table')
    .replace(/--(unit \w+=|flight-time-unit )UNIT, one of .*$/, 'its unit above the table.')
    .replace(/(?<=^|[\s(])--([a-z]+(?:-[a-z]+)?)/g, (flag, name: string) => {
      const setting = SETTINGS[name]
      return !setting ? flag : /^[A-Z]/.test(setting) ? `“${setting}”` : setting
    })
