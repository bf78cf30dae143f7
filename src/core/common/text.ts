/** With thousands separators. It avoids `toLocaleString`, whose first call loads locale data and slows start-up. */
export const countText = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',')

/** "1 row", "1,200 rows". */
export const plural = (count: number, noun: string): string => `${countText(count)} ${noun}${count === 1 ? '' : 's'}`

/** "80 m", "2.4 km", "1,300 km". */
export const lengthText = (lengthM: number): string =>
  lengthM < 1000 ? `${Number(lengthM.toPrecision(2))} m` : `${countText(Number((lengthM / 1000).toPrecision(2)))} km`

/** One warning for some flags, if there are any. */
export const notUsed = (flags: readonly string[], why: string): string[] =>
  flags.length > 0 ? [`Not used, as ${why}: ${flags.join(', ')}.`] : []
