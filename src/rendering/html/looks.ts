// A colour or a size is kept only as its kind, so that the page decides what is legible on it.

const HUE_WORDS = Object.entries({
  grey: /black|white|gr[ae]y|silver|transparent|window|current|^(?:base|contrast|(?:fore|back)ground)/,
  red: /red\b|crimson|maroon|firebrick|tomato|salmon/,
  orange: /orange|brown|coral|chocolate|sienna/,
  yellow: /yellow|gold|amber|khaki|olive/,
  green: /green|lime|teal/,
  blue: /blue|navy|cyan|aqua|turquoise/,
  purple: /purple|violet|indigo|orchid|plum|lavender/,
  pink: /pink|magenta|fuchsia/,
})

/** Each with the angle on the colour wheel at which it ends. */
const WHEEL = Object.entries({
  red: 15,
  orange: 42,
  yellow: 70,
  green: 182,
  blue: 255,
  purple: 295,
  pink: 342,
})

function channelsOf(colour: string): number[] | undefined {
  // A `background` may have its colour after other values.
  const hex = /(?:^|#)([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})(?: |$)/.exec(colour)?.[1]
  const pairs = hex?.match(hex.length > 4 ? /../g : /./g)
  if (pairs) return pairs.map((pair) => Number.parseInt(pair.padEnd(2, pair), 16))
  return /\brgba?\(([\d\s.,/]{5,40})\)/
    .exec(colour)?.[1]
    ?.match(/[\d.]+/g)
    ?.map(Number)
}

/** One of seven hues, or `grey` for all from black to white. Nothing if it cannot be told. */
export function hueOf(colour: string): string | undefined {
  const channels = channelsOf(colour)
  if (!channels) return HUE_WORDS.find(([, words]) => words.test(colour))?.[0]
  const [r = 0, g = 0, b = 0, opacity] = channels
  const least = Math.min(r, g, b)
  // A faint tint shows in a pale colour, and not in a dark one.
  if (opacity === 0 || Math.max(r, g, b) - least < (least > 190 ? 20 : 48)) return 'grey'
  const angle = (Math.atan2(Math.sqrt(3) * (g - b), 2 * r - g - b) * 180) / Math.PI
  return WHEEL.find(([, end]) => (angle + 360) % 360 < end)?.[0] ?? 'red'
}

const PIXELS: Record<string, number> = { px: 1, pt: 4 / 3, em: 16, rem: 16, '%': 0.16 }

/** Pasted text brings the ordinary size of its source, which is anything from 11 to 21 pixels. */
export function sizeOf(size: string): 'small' | 'ordinary' | 'large' | undefined {
  const [, number, unit = ''] = /^([\d.]+)(px|pt|r?em|%)$/.exec(size) ?? []
  const pixels = Number(number) * (PIXELS[unit] ?? NaN)
  if (pixels < 11 || /^(?:x+-small|smaller)$/.test(size)) return 'small'
  if (pixels >= 22 || /(?:large|larger|huge)$/.test(size)) return 'large'
  return pixels > 0 || /^(?:small|medium|normal|regular)$/.test(size) ? 'ordinary' : undefined
}
