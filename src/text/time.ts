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

const ZERO = 48
const [DASH, T, COLON, POINT, Z] = [45, 84, 58, 46, 90]

/** The code of the digit that stands for so many. */
const digit = (number: number, unit: number): number => ZERO + (((number / unit) | 0) % 10)

let lastTime = NaN
let lastText = ''
let known = { midnight: NaN, year: 0, month: 0, day: 0 }

/**
 * What `toISOString` gives, several times faster: a page of posts holds hundreds of times. It is
 * made in one piece, as a serialiser would have to join the parts of a template.
 */
export function formatTime(time: number): string {
  // A post's times are often the same, and so are those of the log's lines.
  if (time === lastTime) return lastText
  if (!(time >= EARLIEST && time <= LATEST)) return new Date(time).toISOString()
  const midnight = Math.floor(time / DAY) * DAY
  if (midnight !== known.midnight) {
    const date = new Date(midnight)
    const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()]
    known = { midnight, year, month, day }
  }
  const { year, month, day } = known
  const rest = (time - midnight) | 0
  const [hours, minutes, seconds] = [rest / HOUR, (rest % HOUR) / MINUTE, (rest % MINUTE) / SECOND]
  lastTime = time
  // prettier-ignore
  return (lastText = String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH, digit(day, 10), digit(day, 1), T,
    digit(hours, 10), digit(hours, 1), COLON, digit(minutes, 10), digit(minutes, 1), COLON,
    digit(seconds, 10), digit(seconds, 1), POINT, digit(rest, 100), digit(rest, 10), digit(rest, 1), Z,
  ))
}
