import fc from 'fast-check'
import t from 'tap'
import { hintsOfRun } from '../../../src/text/search/hints.js'
import { ENGINES, onBothEngines, startApp } from '../../support/app.js'
import { addArticles, search, slugs } from './support.js'

const TITLES = [
  'The harbour',
  'The harbour in winter',
  'The harbour in winter, again',
  'Winter in the harbour',
  'Why I don’t use “open source” <em>tools</em>',
  'Level 2',
  'Level 2a',
  'C',
  'C++',
  '???',
  'Η θάλασσα της Κρήτης',
  'Οι θάλασσες της Κρήτης τον χειμώνα',
  '北京的冬天',
  '我在北京的冬天学 Python 编程',
  'เที่ยวทะเล หน้าฝน กับครอบครัว',
  'کتاب‌های خوب برای زمستان',
]

onBothEngines(t, 'titles come first, among very many matches', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const many = (count, make) => Array.from({ length: count }, (_, n) => make(n))
  await addArticles(api, [
    ...TITLES.map((title, n) => ({ title, slug: `t${n}` })),
    { slug: 'cat', title: 'My old cat sleeps' },
    { slug: 'dwells', contents: 'A ferry, a ferry, a ferry, and yet another ferry.' },
    { slug: 'tagged', tags: ['Ferries'] },
    { slug: 'phrase', contents: 'To be or not to be. ภาษาไทยง่าย' },
    { slug: 'partly', title: 'A lighthouse', contents: 'By the ferry.' },
    ...many(60, (n) => ({ slug: `h${n}`, title: `The harbour in winter: category ${n}` })),
    ...many(60, (n) => ({
      slug: `b${n}`,
      contents: `${TITLES.join('. ')}. Not be, or to ferry a cat to a lighthouse. ภาษาไทย ไทยง่าย`,
    })),
  ])

  for (const [n, title] of TITLES.entries()) {
    t.equal((await slugs(api, title, { limit: 1 }))[0], `t${n}`, title)
    const third = title.split(' ').slice(0, 2).join(' ').length + 2
    const missed = []
    for (let length = third; length < title.length; length += 3) {
      const typed = title.slice(0, length)
      if (!(await slugs(api, typed, { limit: 5 })).includes(`t${n}`)) missed.push(typed)
    }
    // Sixty newer titles begin with the first three words of these.
    if (n > 2) t.strictSame(missed, [], 'and while it is typed')
  }

  t.equal((await slugs(api, 'cat'))[0], 'cat', 'a whole word, before longer ones')
  t.strictSame((await slugs(api, 'ferry')).slice(0, 2), ['tagged', 'dwells'])
  t.equal((await slugs(api, 'ferry lighthouse'))[0], 'partly', 'one word in the title')
  t.strictSame(await slugs(api, '"to be or not"'), ['phrase'])
  t.strictSame(await slugs(api, 'ภาษาไทยง่าย'), ['phrase'])

  const pages = []
  for (let offset = 0; offset < 140; offset += 35) {
    pages.push(...(await slugs(api, 'harbour', { limit: 35, offset })))
  }
  t.equal(new Set(pages).size, 124, 'pages miss nothing')
  t.strictSame(pages.slice(0, 100), await slugs(api, 'harbour', { limit: 100 }))
  t.equal(
    pages.findIndex((slug) => slug.startsWith('b')),
    64,
    'every title comes before any body',
  )
})

t.test('both engines give the same, and hidden posts leave no trace', async (t) => {
  const words = 'the of sea seas season recipe recipes θάλασσα 東京 京都 ภาษา ไทย کتاب c++'.split(
    ' ',
  )
  const text = (maxLength) =>
    fc
      .array(fc.constantFrom(...words), { minLength: 1, maxLength, size: 'max' })
      .map((some) => some.join(' '))
  const article = fc.record({ title: text(4), contents: text(40), tags: fc.subarray(['sea', 'x']) })
  // Many share a time, so that the order of ties is tried too.
  const articles = fc.sample(article, { seed: 15, numRuns: 150 }).map((each, n) => ({
    ...each,
    slug: `n${n}`,
    publishedAt: Date.UTC(2020, 0) + (n % 3) + (n % 2) * 9000,
  }))
  const hidden = articles.slice(0, 60).map((each, n) => ({
    ...each,
    slug: `hidden${n}`,
    contents: `secret ${each.contents}`,
    ...(n % 2 === 0 ? { status: 'draft' } : { publishedAt: Date.UTC(2999, 0) }),
  }))
  const queries = fc
    .sample(text(3), { seed: 16, numRuns: 20 })
    .flatMap((q) => [q, `"${q}"`, q.slice(0, -1)])

  async function resultsOn(engine, others) {
    const api = await startApp(t, engine)
    await addArticles(api, [...articles, ...others])
    const results = []
    for (const [n, q] of [...queries, 'secret'].entries()) {
      const found = await search(api, q, { offset: (n % 4) * 20 })
      results.push([q, found.map((hit) => [hit.slug, hit.title_html, hit.snippet_html])])
    }
    return results
  }
  const expected = await resultsOn('sqlite', [])
  for (const engine of ENGINES) t.strictSame(await resultsOn(engine, hidden), expected, engine)
  t.ok(expected.filter(([, found]) => found.length > 0).length > queries.length / 2)
})

onBothEngines(t, "a title that only shares a run's hint is no match", async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  t.strictSame(hintsOfRun('买交伨'), hintsOfRun('東京都'))
  const matching = Array.from({ length: 45 }, (_, n) => ({ slug: `n${n}`, title: '東京都' }))
  await addArticles(api, [{ slug: 'other', title: '买交伨' }, ...matching])
  t.strictSame(
    (await slugs(api, '東京都', { limit: 100 })).toSorted(),
    matching.map(({ slug }) => slug).toSorted(),
  )
})
