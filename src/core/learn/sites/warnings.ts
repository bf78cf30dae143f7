import { quantile } from '../../common/math'
import { lengthText, plural } from '../../common/text'
import { patternOfSite } from '../../radio/sites'
import type { RadioSetup } from '../../radio/types'
import { quotedList } from '../../survey/question'
import type { FittedNetwork, FittedSite } from './network'

/** A pattern measured further than this from a site's frequency is another band's. */
const MOST_BAND_RATIO = 1.25
/** With more of the readings at a floor, hardly a blocked link is heard. */
const MOST_CENSORED_SHARE = 0.7

/** What the user should know of the sites and receivers behind a model. */
export function networkWarnings(network: FittedNetwork, radio: RadioSetup): string[] {
  const { sites, floors, stuck, shortfalls, end } = network
  const warnings: string[] = []
  const warnOf = (test: (site: FittedSite) => unknown, text: (names: string) => string): void => {
    const names = sites.filter(test).map(({ name }) => name)
    if (names.length > 0) warnings.push(text(quotedList(names, 4)))
  }
  const radiiM = sites.flatMap(({ uncertainty }) => uncertainty?.majorM ?? [])
  if (radiiM.length > 0) {
    warnings.push(
      `The position of ${plural(radiiM.length, 'site')} is an estimate, typically good to ${lengthText(quantile(radiiM, 0.5))}. ` +
        'The map holds near the readings; obstacles and line of sight are only as good as those positions.',
    )
  }
  for (const { name, reason, reading } of stuck) {
    const leftOutOf = reading ? 'the fit, its held-out figures and best-server maps' : 'best-server maps'
    warnings.push(`${quotedList([name])} ${reason}. It is left out of ${leftOutOf}: check the device.`)
  }
  if (shortfalls) {
    warnings.push(
      `This looks like a log of serving cells, with ${plural(shortfalls.handovers, 'handover')} within a frequency, so each cell is taken to be weaker than the one that served in its place. ` +
        'That lowers its signal, which decides the best server, coverage and SINR. Its RSRP and gain hold only where it serves.',
    )
  }
  if (floors.length > 0) {
    const [floorDbm, share] = (['floorDbm', 'share'] as const).map((field) =>
      quantile(
        floors.map((floor) => floor[field]),
        0.5,
      ),
    )
    warnings.push(
      `${floors.length > 1 ? `${floors.length} receivers have a noise floor, typically` : 'A receiver has a noise floor'} at ${Math.round(floorDbm)} dBm with ${Math.round(100 * share)} % of its readings. ` +
        'Those are censored: RSRP is what the receiver would read, and the signal, which decides coverage, goes on falling under it.',
    )
    if (share > MOST_CENSORED_SHARE && floors.length > network.receivers.length / 2) {
      warnings.push(
        'So few readings rise over the floor that blocked links may look clear, and the signal under it may be 10 dB too strong. ' +
          'Measure nearer, or with more power.',
      )
    }
  }
  warnOf(
    (site) => site.antenna !== null && !patternOfSite(network, site),
    (names) => `The antenna of ${names} is named but not loaded, so it was not used. Add its MSI file.`,
  )
  warnOf(
    (site) => site.azimuthDeg === null && Math.max(...(patternOfSite(network, site)?.horizontalDb ?? [0])) > 6,
    (names) => `No azimuth is stated for the directional antenna of ${names}, so it faces north.`,
  )
  warnOf(
    (site) => {
      const ratio =
        (patternOfSite(network, site)?.frequencyGhz ?? NaN) / (site.frequencyGhz ?? radio.frequencyGhz ?? NaN)
      return Math.max(ratio, 1 / ratio) > MOST_BAND_RATIO
    },
    (names) => `The antenna pattern of ${names} is for another frequency. It was used as it is.`,
  )
  warnOf(
    (site) => !radio.antenna && site.tiltDeg && !patternOfSite(network, site),
    (names) => `The tilt of ${names} was not used: it needs an antenna pattern.`,
  )
  warnOf(
    (site) => !radio.antenna && site.azimuthDeg !== null && site.links === 0 && !patternOfSite(network, site),
    (names) => `With no readings and no antenna pattern, ${names} is taken to be omnidirectional.`,
  )
  warnOf(
    (site) => end === 'rx' && site.powerDbm !== null,
    (names) => `The power of ${names} was not used: in this survey the sites receive.`,
  )
  const surveyed = sites.filter(({ links }) => links > 0)
  const lacksPower = radio.txPowerDbm === null && surveyed.some(({ powerDbm }) => powerDbm === null)
  const lacksPattern = surveyed.some((site) => !patternOfSite(network, site))
  warnOf(
    (site) =>
      site.links === 0 && ((lacksPower && site.powerDbm !== null) || (lacksPattern && patternOfSite(network, site))),
    (names) =>
      `The power or antenna gain of ${names} is counted on top of a surveyed site’s, since not all of those are stated. State them, or its map is too strong.`,
  )
  return warnings
}
