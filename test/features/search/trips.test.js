import t from 'tap'
import { ENGINES, onBothEngines, startApp } from '../../support/app.js'
import { readsDuring } from '../posts/plans.js'
import { addArticles, search, slugs, some } from './support.js'

const skip = !ENGINES.includes('postgres')

t.test('PostgreSQL is asked for the matches, and then for the page', { skip }, async (t) => {
  const api = await startApp(t, 'postgres', { rateLimit: 0, replyCache: 0 })
  await addArticles(api, [
    ...some(3, 'title', { title: 'Quince 東京都' }),
    ...some(5, 'stressed', { contents: 'Quince, quince, quince. 東京都、東京都、東京都' }),
    ...some(50, 'text', { contents: 'A quince. 東京都' }),
  ])
  for (const q of ['quince', 'quin', '東京都']) {
    const reads = await readsDuring(api.app.database, async () => {
      t.equal((await slugs(api, q)).length, 20)
    })
    t.equal(reads.length, 3, `${q}: the looks, the texts and the summaries`)
  }
})

onBothEngines(t, 'a page is right where posts that were expected drop out', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  await addArticles(api, [
    ...some(4, 'text', { contents: 'A red old fox.' }),
    ...some(3, 'near', { contents: 'A red old, old fox.' }),
    { slug: 'title', title: 'Red old fox', contents: 'Of the red old fox.' },
  ])
  const expected = [
    ['title', 'Of the <mark>red old fox</mark>.'],
    ...[3, 2, 1, 0].map((n) => [`text-${n}`, 'A <mark>red old fox</mark>.']),
  ]
  for (const limit of [1, 2, 3, 20]) {
    for (const offset of [0, 1, 4, 5]) {
      const hits = await search(api, '"red old fox"', { limit, offset })
      t.strictSame(
        hits.map(({ slug, snippet_html }) => [slug, snippet_html]),
        expected.slice(offset, offset + limit),
      )
    }
  }
})

onBothEngines(t, 'repetitions count, however many words are sought', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const others = 'ash elm fig oak yew bay box fir gum'.split(' ')
  // They are equally long, and the newest would otherwise come first.
  const article = (slug, counts) => {
    const words = Object.entries(counts).flatMap(([word, times]) => Array(times).fill(word))
    return { slug, contents: `${[...others, ...words].join(' ').padEnd(200, ' -')}.` }
  }
  await addArticles(api, [
    article('twelve', { lampoon: 12, lamprey: 2 }),
    article('three', { lampoon: 3, lamprey: 2 }),
    article('two', { lampoon: 1, lamprey: 2 }),
    article('one', { lampoon: 1, lamprey: 1 }),
  ])
  for (let count = 0; count <= others.length; count++) {
    for (const last of ['lampoon lamprey', 'lamprey lamp', 'lamp']) {
      const q = [...others.slice(0, count), last].join(' ')
      t.strictSame(await slugs(api, q), ['twelve', 'three', 'two', 'one'], q)
    }
  }
})

onBothEngines(t, 'a post that is deleted while texts are read is not given', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0, replyCache: 0 })
  await addArticles(api, [
    { slug: 'title', title: 'Red old fox', contents: 'Of the red old fox.' },
    ...some(20, 'text', { contents: 'A red old fox, and some words that make it longer.' }),
    ...some(15, 'near', { contents: 'A red old, old fox.' }),
  ])
  const [first, ...others] = await search(api, '"red old fox"', { limit: 10 })
  t.equal(first.slug, 'title')

  const { database } = api.app
  const { all } = database
  let batches = 0
  t.capture(database, 'all', async (statement, params) => {
    if (params.first && ++batches === 2) await api.delete(`/api/posts/${first.id}`)
    return all.call(database, statement, params)
  })
  t.strictSame(await search(api, '"red old fox"', { limit: 10 }), others)
})

onBothEngines(t, 'no text is read for a page that no search could reach', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0, replyCache: 0 })
  await addArticles(api, [
    ...some(1005, 'text', { contents: 'A red fox.' }),
    ...some(3, 'title', { title: 'Red fox' }),
  ])
  async function pageAt(offset) {
    let found
    const reads = await readsDuring(api.app.database, async () => {
      found = await slugs(api, '"red fox"', { offset })
    })
    return { found, readsTexts: reads.some(({ args }) => 'first' in args[1]) }
  }
  // The titles, and then a thousand more.
  t.strictSame(await pageAt(1002), { found: ['text-5'], readsTexts: true })
  t.strictSame(await pageAt(1003), { found: [], readsTexts: false })
})

onBothEngines(t, 'the few posts that sketches leave are read together', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0, replyCache: 0 })
  const article = (n) => ({
    slug: `n${n}`,
    contents: `A red old${n % 200 === 0 ? '' : ', old'} fox. ${'Lengthy '.repeat(130)}`,
  })
  await addArticles(
    api,
    Array.from({ length: 650 }, (_, n) => article(n)),
  )
  const reads = await readsDuring(api.app.database, async () => {
    t.strictSame(await slugs(api, '"red old fox"'), ['n600', 'n400', 'n200', 'n0'])
  })
  const paramsWith = (name) => reads.map(({ args }) => args[1]).filter((params) => name in params)
  t.strictSame(
    paramsWith('first').map(({ ids }) => ids.length),
    [4],
  )
  t.equal(paramsWith('madeWith').filter(({ ids }) => ids).length, 1, 'and their summaries')
})

t.test("a short page's summaries travel with its texts on PostgreSQL", { skip }, async (t) => {
  const api = await startApp(t, 'postgres', { rateLimit: 0, replyCache: 0 })
  const long = (start) => ({ contents: `${start} ${'Lengthy '.repeat(130)}` })
  await addArticles(api, [
    ...some(19, 'text', long('A red old fox.')),
    ...some(7, 'near', long('A red old, old fox.')),
  ])
  const { database } = api.app
  const { all } = database
  const events = []
  t.capture(database, 'all', async (statement, params) => {
    if (params.ids && params.madeWith) events.push('summaries asked for')
    const rows = await all.call(database, statement, params)
    if (params.first) events.push('texts read')
    return rows
  })
  t.equal((await slugs(api, '"red old fox"')).length, 19)
  t.strictSame(events, ['summaries asked for', 'texts read'])
})
