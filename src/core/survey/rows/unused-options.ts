import { notUsed } from '../../common/text'
import { defaultImportOptions, type FileKind, type ImportOptions } from '../options'

/** Warnings of the settings that are for a file that wasn't given, or that another setting overrules. */
export function unusedOptions(options: ImportOptions, kinds: readonly FileKind[]): string[] {
  const { sheets, site, txHeightM, rxHeightM } = options
  const defaults = defaultImportOptions()
  const isSet = (key: keyof ImportOptions): boolean => JSON.stringify(options[key]) !== JSON.stringify(defaults[key])
  const cases: [holds: boolean, why: string, flags: Record<string, unknown>][] = [
    [
      !kinds.includes('flight-log'),
      'there is no flight log',
      {
        '--clock-offset': isSet('clockOffsetS'),
        '--max-gap': isSet('maxGapS'),
        '--flight-end': isSet('flightEnd'),
        '--flight-column': isSet('flightColumns'),
        '--flight-time-unit': isSet('flightTimeUnit'),
        '--flight-sheet': sheets['flight-log'],
      },
    ],
    [
      !kinds.includes('sites'),
      'there is no site list',
      { '--site-column': isSet('siteColumns'), '--site-sheet': sheets.sites },
    ],
    [!kinds.includes('codebook'), 'there is no codebook', { '--codebook-sheet': sheets.codebook }],
    [site !== null, '--tx gives the height', { '--tx-height': isSet('txHeightM'), '--tx-offset': isSet('txOffsetM') }],
    [site === null && txHeightM !== null, '--tx-height gives the height', { '--tx-offset': isSet('txOffsetM') }],
    [rxHeightM !== null, '--rx-height gives the height', { '--rx-offset': isSet('rxOffsetM') }],
  ]
  return cases.flatMap(([holds, why, flags]) =>
    holds
      ? notUsed(
          Object.keys(flags).filter((flag) => flags[flag]),
          why,
        )
      : [],
  )
}
