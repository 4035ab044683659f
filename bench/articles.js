// Articles of 8 kB for the search benchmark, with words spread as in real text (Zipf's law).

let state = 1
export function random() {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0
  return state / 2 ** 32
}
export const pick = (items) => items[Math.floor(random() * items.length)]
/** Early items are far likelier than late ones: the nth has a chance of about 1/n. */
export const skewed = (items) => items[Math.floor((items.length + 1) ** random()) - 1]

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index))

const COMMON = `the of and to a in is that it for was on with as be at by this had not are but from or
  have an they which one you were her all she there would their we him been has when who will more`
const STARTS = 's c t p r m b d l f st pr tr h g w n v ch br cl j k'.split(' ')
const VOWELS = 'e a o i u ea ou'.split(' ')
const ENDS = ['', '', 'n', 'r', 't', 'l', 'm', 'nd', 'ck', 'st']
const SUFFIXES = ['', '', '', '', 's', 'ed', 'ing', 'er', 'ly']
const syllable = () => skewed(STARTS) + pick(VOWELS) + pick(ENDS)

const THAI_LETTERS = [...'นรกอมยลวงทดสตบคหจปพชข']
const THAI_VOWELS = ['า', 'ิ', 'ี', 'ั', 'ุ', '่า', '้า', '']
const thaiSyllable = () => skewed(THAI_LETTERS) + pick(THAI_VOWELS) + pick(THAI_LETTERS)

/** No article holds it, but every Thai one holds each of its pairs and triples of letters. */
export const ABSENT_THAI = 'ฬาฮี'

export const SCRIPTS = {
  latin: {
    words: [
      ...COMMON.split(/\s+/),
      ...many(50_000, (rank) => many(rank < 500 ? 1 : 2, syllable).join('') + pick(SUFFIXES)),
    ],
    sentence: (words) => `${words.join(' ').replace(/^./, (first) => first.toUpperCase())}.`,
    opening: 'It’s *here*.',
  },
  thai: {
    words: many(10_000, (rank) => many(rank < 500 ? 1 : 2, thaiSyllable).join('')),
    sentence: (words) => words.join(''),
    opening: 'ฬาฮก กาฮี',
  },
}

export const TAGS = many(200, (number) => `topic ${number}`)

export const titleIn = ({ words, sentence }) =>
  sentence(many(3 + Math.floor(random() * 6), () => skewed(words))).replace(/\.$/, '')

export function bodyIn(script) {
  const { words, sentence, opening } = script
  const paragraph = () => many(5, () => sentence(many(14, () => skewed(words)))).join(' ')
  let body = opening
  while (Buffer.byteLength(body) < 7800) {
    body += `\n\n${random() < 0.2 ? `## ${titleIn(script)}` : paragraph()}`
  }
  return body
}
