import fc from 'fast-check'
import t from 'tap'
import { fromUtf8, toUtf8 } from '../../src/text/utf8.js'

const EDGES = [
  '',
  'plain',
  'café ÿ',
  'It’s',
  '\ufeffmark',
  '\0’\0',
  '😀',
  'a\ud83d',
  '\ude00’',
  '’\ud83d’',
]

t.test('text is encoded as Buffer.from does it, half pairs too', async (t) => {
  const units = fc.array(fc.integer({ min: 0, max: 0xffff }), { maxLength: 200 })
  const random = fc
    .sample(units, { seed: 1, numRuns: 500 })
    .map((some) => String.fromCharCode(...some))
  const texts = [...EDGES, ...EDGES.map((text) => `${'’'.repeat(5000)}${text}`), ...random]
  t.strictSame(
    texts.filter((text) => !toUtf8(text).equals(Buffer.from(text))),
    [],
  )
})

t.test('bytes are decoded as toString does it, faulty ones too', async (t) => {
  const faulty = fc.sample(fc.uint8Array(), { seed: 1, numRuns: 500 })
  const all = [...EDGES, ...faulty].map((each) => Buffer.from(each))
  t.strictSame(
    all.filter((bytes) => fromUtf8(bytes) !== bytes.toString()),
    [],
  )
})
