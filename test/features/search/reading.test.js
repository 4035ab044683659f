import fc from 'fast-check'
import t from 'tap'
import { createFinder } from '../../../src/features/search/finder.js'
import { fold } from '../../../src/features/search/folded.js'
import { parseQuery } from '../../../src/features/search/query.js'
import { MARGIN } from '../../../src/features/search/wordings.js'
import { lexiconOf } from '../../../src/text/search/lexicon.js'
import { sketchOfPhrase } from '../../../src/text/search/sketch.js'
import { ENGINES, onBothEngines, startApp } from '../../support/app.js'
import { addArticles, search, slugs } from './support.js'

const lexicon = lexiconOf('english')
const sketch = (text) => sketchOfPhrase(lexicon.words(text))
const many = (count, make) => Array.from({ length: count }, (_, n) => make(n))

t.test('long texts give what reading them whole would, alike on both engines', async (t) => {
  const words =
    `sea Sea SEA seas café cafe c++ Straße θάλασσα Θάλασσα ภาษา ไทย น้ำ 東京 都 𠮷野 ｶﾞｲﾄﾞ ガイド
    ｶ 서울 کتاب ۱۴ 14 ﬁne fine 🌈 zorbo™`.split(/\s+/)
  const gaps = [' ', ' ', ' ', ' ', '', ', ', ' — ', '. “', '、']
  const piece = fc.tuple(fc.constantFrom(...words), fc.constantFrom(...gaps))
  const text = (minLength, maxLength) =>
    fc
      .array(piece, { minLength, maxLength, size: 'max' })
      .map((pieces) => pieces.flat().join('').trim())
  // Most of each is filler, so that many lack a phrase, and matches stand at every distance from the ends.
  const filler = fc
    .tuple(fc.constantFrom('plain ', 'ลม ', '𩸽 '), fc.nat(400))
    .map(([word, count]) => word.repeat(count))
  const article = fc.record({
    title: text(1, 3),
    tags: fc.array(text(2, 2), { maxLength: 1 }),
    contents: fc.tuple(filler, text(20, 60), filler).map(([a, b, c]) => `${a}${b} ${c}`.trim()),
  })
  const articles = fc
    .sample(article, { seed: 3, numRuns: 60 })
    .map((each, n) => ({ ...each, slug: `n${n}` }))
  const queries = [
    ...words.map((word) => `"${word}"`),
    ...fc.sample(text(2, 3), { seed: 4, numRuns: 70 }).map((q) => `"${q.replaceAll('“', '')}"`),
    ...articles.slice(0, 15).flatMap(({ tags }) => tags.map((tag) => `"${tag.replace('“', '')}"`)),
    ...words,
    '"sea caf',
  ]

  const results = []
  for (const engine of ENGINES) {
    const api = await startApp(t, engine, { rateLimit: 0 })
    await addArticles(api, articles)
    const [wrong, all] = [[], []]
    for (const q of queries) {
      const query = parseQuery(q, lexicon)
      const finder = createFinder(query, lexicon)
      const hits = await search(api, q, { limit: 100 })
      all.push(hits.map(({ slug, snippet_html }) => [slug, snippet_html]))
      for (const { slug, title, tags, contents } of articles) {
        const snippet = hits.find((hit) => hit.slug === slug)?.snippet_html
        if (query.phrases.length > 0 && finder.kinds === 1) {
          const texts = [contents, title, ...tags].map(fold)
          const holds = finder.phrases.every((isIn) => texts.some(isIn))
          if (holds !== (snippet !== undefined)) wrong.push([q, slug, 'found', !holds])
        }
        if (snippet === undefined) continue
        const [, late, passage, early] = /^(…?)(.*?)(…?)$/.exec(snippet.replace(/<\/?mark>/g, ''))
        const isRight =
          snippet.includes('<mark>') === finder.spans(fold(contents), 1).length > 0 &&
          passage.length >= Math.min(contents.length, 150) &&
          contents.includes(passage) &&
          (late ? contents.includes(passage, 1) : contents.startsWith(passage)) &&
          (early ? contents.slice(0, -1).includes(passage) : contents.endsWith(passage))
        if (!isRight) wrong.push([q, slug, snippet])
      }
    }
    t.strictSame(wrong.slice(0, 5), [], engine)
    results.push(all)
  }
  t.strictSame(results.at(-1), results[0])
  t.ok(results[0].filter((hits) => hits.length > 0).length > queries.length / 2)
})

onBothEngines(t, 'a spelling is no proof', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const filler = ' word'.repeat(300)
  await addArticles(api, [
    { slug: 'longer', contents: 'The old barnyard, the old, old barny.' },
    { slug: 'voiced', contents: `ｱｲｶﾞ ｱｲ ｲｶ ${filler}`, tags: ['ｱｲｶ'] },
    { slug: 'later', contents: `ｱｲｶﾞ${filler} then ｱｲｶ.` },
    { slug: 'capital', contents: `${filler} (yak) ${filler} Yak tails` },
    { slug: 'first', contents: `Red foxglove. ${filler} Red foxes! ${filler} red foxes again` },
  ])
  const marks = async (q) =>
    (await search(api, q)).map(({ slug, snippet_html }) => [
      slug,
      /<mark>.*/.exec(snippet_html)?.[0],
    ])
  t.strictSame(await marks('ｱｲｶ'), [
    ['voiced', undefined],
    ['later', '<mark>ｱｲｶ</mark>.'],
  ])
  t.match(await marks('foxes'), [['first', /^<mark>foxes<\/mark>! word/]])
  t.match(await marks('"red foxes"'), [['first', /^<mark>Red foxes<\/mark>! word/]])
  t.strictSame(await marks('"the old barny"'), [])
  t.strictSame(await marks('yak'), [['capital', '<mark>Yak</mark> tails']])
})

onBothEngines(t, 'no match is made by where a text is cut', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const filler = ' word'.repeat(300)
  // The opening that is read of them ends at every place of the phrase.
  const lengths = many(20, (n) => MARGIN.before + MARGIN.after - 10 + n)
  await addArticles(
    api,
    lengths.flatMap((length) => [
      {
        title: 'Red old fox',
        contents: `${'lo '.repeat(500).slice(0, length)} red old foxes${filler}`,
      },
      { contents: `ｱｲｳ ｲｳｶ ${'x'.repeat(length - 30)} ｱｲｳｶﾞ${filler}` },
    ]),
  )
  const snippets = (await search(api, '"red old fox"')).map((hit) => hit.snippet_html)
  t.strictSame(snippets, Array(20).fill(`${'lo '.repeat(65)}lo…`))
  t.strictSame(await slugs(api, 'ｱｲｳｶ'), [])
})

onBothEngines(t, 'a phrase is found behind many posts that have its pairs', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  t.notOk(sketch('rusty old, old fox').includes(sketch('rusty old fox')))
  // Together they are longer than a search may read.
  const filler = 'word '.repeat(600)
  const near = (count, prefix) =>
    many(count, (n) => ({ slug: `${prefix}${n}`, contents: `rusty old, old fox ${filler}` }))
  await addArticles(api, [
    { slug: 'beyond', contents: `rusty old fox ${filler}` },
    { slug: 'last', contents: `rusty old fox ${filler}` },
    ...near(499, 'a'),
    { slug: 'short', contents: 'A rusty old fox.' },
    { slug: 'tagged', contents: filler, tags: ['rusty old fox'] },
    ...near(498, 'b'),
  ])
  const expected = ['tagged', 'short', 'last']
  t.strictSame(await slugs(api, '"rusty old fox"'), expected, 'up to the thousandth')
  for (const offset of [1, 2, 3, 500]) {
    const page = await slugs(api, '"rusty old fox"', { limit: 1, offset })
    t.strictSame(page, expected.slice(offset, offset + 1), `from ${offset}`)
  }
})
