import t from 'tap'
import { lexiconOf } from '../../../src/text/search/lexicon.js'
import { sketchOfPhrase } from '../../../src/text/search/sketch.js'
import { onBothEngines, startApp } from '../../support/app.js'
import { addArticles, slugs } from './support.js'

onBothEngines(t, 'a query of few matches has the order of any other', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const steps = [
    [{ slug: 'text', contents: 'A harbour at winter, in copper.' }, ['text']],
    [{ slug: 'title', title: 'Copper harbour winter' }, ['title', 'text']],
    [{ slug: 'begun', contents: 'Copper harbour wintergreen.' }, ['title', 'text', 'begun']],
    [
      { slug: 'word', title: 'Harbour', contents: 'Winter copper.' },
      ['title', 'word', 'text', 'begun'],
    ],
  ]
  t.strictSame(await slugs(api, 'copper harbour winter'), [])
  for (const [article, expected] of steps) {
    await addArticles(api, [article])
    t.strictSame(await slugs(api, 'copper harbour winter'), expected)
    for (const [offset, slug] of expected.entries()) {
      t.strictSame(await slugs(api, 'copper harbour winter', { limit: 1, offset }), [slug])
    }
  }
  t.strictSame(await slugs(api, '"copper harbour winter"'), ['title'])
  t.strictSame(await slugs(api, '"harbour at winter"'), ['text'])

  await addArticles(api, [{ contents: 'Silver river, a river garden.' }])
  t.strictSame(await slugs(api, '"silver river garden"'), [], 'the one likely match is read')
})

onBothEngines(
  t,
  'the reading of phrases ends at one post, whatever the page',
  async (t, engine) => {
    const api = await startApp(t, engine, { rateLimit: 0 })
    // Each is just over 15,000 bytes, so 134 pass the 2 MB. Every other one has the two pairs, and
    // a sketch that cannot be told from the phrase's.
    t.equal(...['old', 'barn'].map((word) => sketchOfPhrase(lexiconOf('english').words(word))))
    const filler = 'word '.repeat(2998)
    const articles = Array.from({ length: 150 }, (_, n) => ({
      slug: `n${n}`,
      contents: `${n % 2 === 1 ? 'rusty old barn, new' : 'rusty old, old barn'} ${filler}`,
    }))
    await addArticles(api, articles)
    const expected = Array.from({ length: 67 }, (_, n) => `n${149 - 2 * n}`)
    t.strictSame(await slugs(api, '"rusty old barn"', { limit: 100 }), expected)
    for (const offset of [0, 7, 60, 66, 67]) {
      const found = await slugs(api, '"rusty old barn"', { limit: 5, offset })
      t.strictSame(found, expected.slice(offset, offset + 5), `from ${offset}`)
    }
  },
)

onBothEngines(
  t,
  'a list finds words behind long posts, and no run that a mark changes',
  async (t, engine) => {
    const api = await startApp(t, engine, { rateLimit: 0 })
    const long = 'word '.repeat(14_000)
    await addArticles(api, [
      { slug: 'plain', contents: 'ひらたか' },
      // It has the run's pairs and hints, and the run itself only before a voicing mark.
      { slug: 'voiced', contents: 'ひらた らたか ひらたか\u3099' },
      ...Array.from({ length: 6 }, (_, n) => ({ slug: `long${n}`, contents: long })),
    ])
    const listed = async (q, limit) =>
      (await api.get(`/api/posts?${new URLSearchParams({ q, limit })}`)).body.map(
        ({ slug }) => slug,
      )
    t.strictSame(await listed('ひらたか', 20), ['plain'])
    t.strictSame(await listed('word', 1), ['long5'])
    t.strictSame(await listed('word', 5), ['long5', 'long4', 'long3', 'long2', 'long1'])
  },
)

onBothEngines(t, 'whether a title matches does not depend on other posts', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  await addArticles(api, [{ slug: 'stem', title: 'Learning modern dying' }])
  t.strictSame(await slugs(api, 'learning modern di'), [])
  await addArticles(api, [
    { slug: 'title', title: 'Learning modern diets' },
    { slug: 'text', contents: 'Learning modern dialects.' },
  ])
  t.strictSame(await slugs(api, 'learning modern di'), ['title', 'text'])
})

onBothEngines(t, 'a title that nearly has a phrase hides none in its text', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  await addArticles(api, [
    ...Array.from({ length: 210 }, (_, n) => ({ slug: `n${n}`, title: 'Red fox den' })),
    { slug: 'text', title: 'Red fox and fox den', contents: 'A red fox den.' },
  ])
  t.strictSame(await slugs(api, '"red fox den"', { offset: 210 }), ['text'])
})

onBothEngines(t, 'one letter finds the titles that have it first', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  await addArticles(api, [
    { slug: 'exact', title: 'É' },
    { slug: 'begins', title: 'Elm' },
    { slug: 'whole', title: 'Vitamin E' },
    ...Array.from({ length: 50 }, (_, n) => ({ slug: `n${n}`, title: 'An old elm in the rain' })),
    { slug: 'text', title: 'Tree', contents: 'An elm.' },
    { slug: 'run', title: '𠮷野' },
  ])
  const found = await slugs(api, 'e', { limit: 100 })
  t.strictSame([found[0], found.slice(1, 3).sort()], ['exact', ['begins', 'whole']])
  t.strictSame([found.length, found.at(-1)], [54, 'text'])
  t.strictSame(await slugs(api, '𠮷'), ['run'])
})

onBothEngines(t, 'every one of many runs must be there', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const runs =
    '東京都 京都府 大阪府 北海道 沖縄県 千葉県 埼玉県 奈良県 長野県 青森県 岩手県 宮城県'.split(' ')
  await addArticles(api, [
    { slug: 'all', contents: runs.join('、') },
    ...runs.map((_, n) => ({ slug: `n${n}`, contents: runs.toSpliced(n, 1).join('、') })),
  ])
  t.strictSame(await slugs(api, runs.join(' ')), ['all'])
  const repeating = `${'東京都 '.repeat(16)}京都府 大阪府`
  t.equal((await slugs(api, repeating)).length, runs.length - 2, 'however often one is repeated')
})

onBothEngines(t, 'a list makes sure of all of a long run, on every page', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const run = 'กรุงเทพมหานคร'
  // Five in six have every four letters of it, but not the whole.
  const articles = Array.from({ length: 150 }, (_, n) => ({
    slug: `n${n}`,
    contents: n % 6 === 0 ? `ที่${run}` : `${run.slice(0, 9)} ${run.slice(4)}`,
  }))
  await addArticles(api, [{ slug: 'both', contents: `${run} ไทย` }, ...articles])
  const listed = async (q, limit) =>
    (await api.all(`/api/posts?${new URLSearchParams({ q, limit })}`)).map(({ slug }) => slug)
  const expected = [...Array.from({ length: 25 }, (_, n) => `n${144 - 6 * n}`), 'both']
  for (const limit of [1, 7, 20, 100]) t.strictSame(await listed(run, limit), expected)
  t.strictSame(await listed(`${run} ไท`, 20), ['both'], 'a short run beside it')
  t.strictSame(await listed(`${run} ทพ`, 100), expected, 'and one within it')
})
