import { type Header, says, wordSet } from './header'

/** Words that make it a length of time, or the time of something else. */
const NOT_TIME_WORDS = wordSet(`zone offset duration delay latency rtt ping response trip advance remaining left setup
  attach interval step delta diff gap age timeout end stop last first modified upload uploaded error accuracy
  record video hover to`)
const COUNTER_WORDS = wordSet('boot elapsed uptime fly flight flytime since monotonic relative rel run runtime')
const TIME_WORDS = wordSet('time timestamp datetime stamp zeit zeitstempel heure hora epoch utc elapsed uptime flytime')

/** Whether a header says that its time counts from a start of its own, such as the boot. */
export const isCounter = (header: Header): boolean =>
  says(header, COUNTER_WORDS) && !says(header, wordSet('epoch unix 1970'))

export const isTimeOfWeek = ({ words }: Header): boolean => /^(gms|i? ?tow)$/.test(words)

/** The part of a time that a header names. A rank is 0 for the surest names. */
export function timeRoleOf(header: Header): { role: 'time' | 'date'; rank: number } | null {
  const name = header.words.replace(/^osd /, '').replaceAll(' ', '')
  // A GNSS receiver's week.
  if (/^(gwk|week|weeknumber)$/.test(name) && header.phrase[0].startsWith('g')) return { role: 'date', rank: 1 }
  if (isTimeOfWeek(header)) return { role: 'time', rank: 2 }
  if (says(header, NOT_TIME_WORDS)) return null
  // An Arduino's clocks, which count from its boot.
  if (/^(millis|micros)$/.test(name)) return { role: 'time', rank: 4 }
  if (/^(utc|local)?(date|datum|fecha)(utc|local)?$/.test(name)) return { role: 'date', rank: 0 }
  if (isCounter(header)) return says(header, TIME_WORDS) ? { role: 'time', rank: 4 } : null
  if (/^(utc|local)?(timestamp|datetime|dateandtime|updatetime)(utc|local)?$/.test(name))
    return { role: 'time', rank: 0 }
  if (/^(utc|local|unix|epoch)?(time|zeit|heure|hora)(utc|local|unix)?$|^(utc|epoch|unix|ts|t)$/.test(name))
    return { role: 'time', rank: 1 }
  if (/^(recorded|measured|logged|captured|created|received|sampled)? ?at$/.test(header.words))
    return { role: 'time', rank: 3 }
  if (header.words.split(' ').some((word) => TIME_WORDS.has(word))) return { role: 'time', rank: 2 }
  return header.words.split(' ').includes('date') ? { role: 'date', rank: 2 } : null
}
