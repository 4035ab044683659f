import { DAY, HOUR, MINUTE, SECOND } from '../base/clock.js'

const RFC_3339 =
  /^(\d{4}-\d\d-\d\d)[Tt ]((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(?:\.(\d+))?([Zz]|[+-]\d\d:\d\d)$/

export const EARLIEST = Date.parse('0000-01-01T00:00:00.000Z')
export const LATEST = Date.parse('9999-12-31T23:59:59.999Z')

/** Reads an RFC 3339 time to the millisecond, or gives `undefined`. */
export function parseTime(text: string): number | undefined {
  const [, day, clock = '', fraction = '', zone = ''] = RFC_3339.exec(text) ?? []
  if (day === undefined) return undefined
  const millis = fraction.padEnd(3, '0').slice(0, 3)
  const time = Date.parse(`${day}T${clock}.${millis}${zone.toUpperCase()}`)
  if (!(time >= EARLIEST && time <= LATEST)) return undefined
  // `Date.parse` takes 30 February for a day in March.
  return new Date(day).toISOString().startsWith(day) ? time : undefined
}

const padded = (length: number, digits: number): string[] =>
  Array.from({ length }, (_, number) => String(number).padStart(digits, '0'))
const TWO_DIGITS = padded(60, 2)
const THREE_DIGITS = padded(1000, 3)

let knownMidnight = NaN
let knownDate = ''
let lastTime = NaN
let lastText = ''

/** What `toISOString` gives, several times faster: a page of posts holds hundreds of times. */
export function formatTime(time: number): string {
  // A post's times are often the same, and so are those of the log's lines.
  if (time === lastTime) return lastText
  const midnight = Math.floor(time / DAY) * DAY
  if (midnight !== knownMidnight) {
    knownMidnight = midnight
    knownDate = new Date(midnight).toISOString().slice(0, 11)
  }
  const rest = time - midnight
  const hours = TWO_DIGITS[Math.floor(rest / HOUR)] ?? ''
  const minutes = TWO_DIGITS[Math.floor((rest % HOUR) / MINUTE)] ?? ''
  const seconds = TWO_DIGITS[Math.floor((rest % MINUTE) / SECOND)] ?? ''
  lastTime = time
  lastText = `${knownDate}${hours}:${minutes}:${seconds}.${THREE_DIGITS[rest % SECOND] ?? ''}Z`
  return lastText
}
