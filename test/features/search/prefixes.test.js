import t from 'tap'
import { createSpeller } from '../../../src/features/search/prefixes.js'
import { sparePrefix } from '../../../src/features/search/sparing.js'
import { onBothEngines, startApp } from '../../support/app.js'
import { addManyNotes } from './many-notes.js'
import { addArticles, slugs, some } from './support.js'

const LATER = Date.UTC(2021, 0)

const wordsFrom = (start, count) => Array.from({ length: count }, (_, n) => `${start}${n}`)

async function largeSite(t, engine) {
  const api = await startApp(t, engine, { rateLimit: 0 })
  await addManyNotes(api, 1000)
  return api
}

/** Each word is in a title, whole, begun and absent, beside a rare word and a commoner one. */
const articlesFor = (word) => [
  { slug: `${word}-title`, title: `Quince ${word}light` },
  { slug: `${word}-titled`, title: 'Quince', contents: `A ripe ${word}light.` },
  { slug: `${word}-whole`, contents: `A ripe quince, a plum, a ${word}.` },
  { slug: `${word}-begun`, contents: `A ripe quince, a medlar, a ${word}ña.` },
  { slug: `${word}-draft`, status: 'draft', publishedAt: null, contents: `Quince ${word}hidden.` },
  { slug: `${word}-plums`, title: 'Plum', contents: `A ${word}light.` },
  { slug: `${word}-peach`, title: 'Peach', contents: `A ${word}light.` },
  { slug: `${word}-peaches`, contents: `A peach, a ${word}.` },
  ...some(45, `${word}-pear`, { title: 'Pear', contents: `A ${word}light.` }),
  ...some(45, `${word}-fig`, { contents: `A fig, a ${word}.` }),
  { slug: `${word}-figs`, title: 'Fig', contents: `A ${word}ña.` },
]

onBothEngines(t, 'a large site finds an unfinished word as a small one does', async (t, engine) => {
  const small = await startApp(t, engine, { rateLimit: 0 })
  const large = await largeSite(t, engine)
  // The first begins few words, the second nearly too many to name, and the third too many.
  const starts = ['lamp', 'moon', 'star']
  const articles = [
    ...starts.flatMap(articlesFor),
    { slug: 'many', contents: [...wordsFrom('moon', 490), ...wordsFrom('star', 600)].join(' ') },
    { slug: 'none', title: 'Quince', contents: 'A ripe lame moor, a stay.' },
    ...some(45, 'peach', { title: 'Peach' }),
    ...some(210, 'far', { title: 'Apple lamplight moonlight starlight' }),
    ...some(5, 'farther', { contents: 'Apple lamplight moonlight starlight.' }),
  ]
  for (const api of [small, large]) await addArticles(api, articles, LATER)

  for (const word of starts) {
    t.strictSame(
      await slugs(large, `quince ${word}`),
      ['title', 'titled', 'whole', 'begun'].map((kind) => `${word}-${kind}`),
    )
    const befores = [
      '',
      'quince',
      'ripe quince',
      'ripe quince medlar',
      'plum',
      'pear',
      'fig',
      'peach',
    ]
    for (const [q, page] of [
      ...befores.map((before) => [`${before} ${word}`, { limit: 100 }]),
      ...befores.map((before) => [`${before} ${word}`, { limit: 1 }]),
      [`${word}ñ`, {}],
      [`apple ${word}`, { offset: 205 }],
      [word, { offset: 280, limit: 100 }],
    ]) {
      const expected = await slugs(small, q, page)
      t.not(expected.length, 0)
      t.strictSame(await slugs(large, q, page), expected, q)
    }
    for (const q of [`${word}hid`, `quince ${word}x`]) t.strictSame(await slugs(large, q), [], q)
  }
})

t.test("on a large site, SQLite is given a prefix's terms unless they are too many", async (t) => {
  const small = await startApp(t, 'sqlite')
  t.equal(await createSpeller(small.app.database), undefined)

  const api = await largeSite(t, 'sqlite')
  const [most, more] = [wordsFrom('moon', 500), wordsFrom('star', 501)]
  await addArticles(api, [{ contents: [...most, ...more, 'λύκος λύκο'].join(' ') }], LATER)
  const spell = await createSpeller(api.app.database)
  t.strictSame(await spell([['all', 'by4*'], ['by7*'], ['zzzz*'], ['star*']]), [
    ['all', 'by400', 'by4000'],
    ['by7'],
    ['zzzz'],
    ['star*'],
  ])
  t.strictSame(await spell([['moon*']]), [most.toSorted()])
  t.strictSame(await spell([['λυκο*']]), [['λυκο', 'λυκοσ']])
})

t.test('SQLite reads the texts under a prefix once at most, in another thread', async (t) => {
  const api = await largeSite(t, 'sqlite')
  const many = { contents: wordsFrom('star', 600).join(' ') }
  await addArticles(api, [...articlesFor('lamp'), ...articlesFor('star'), many], LATER)
  const all = t.capture(api.app.database, 'all', api.app.database.all)
  async function looksUnder(word) {
    t.equal((await slugs(api, `quince ${word}`)).length, 4)
    const looks = all().filter(({ args }) => args[1].terms?.includes(`"${word}"*`))
    return looks.map(({ args }) => args[0].long)
  }
  t.strictSame(await looksUnder('lamp'), [])
  t.strictSame(await looksUnder('star'), [true])
})

t.test('a group is not answered from only some of the matches', async (t) => {
  const groups = [[], [['title'], ['star*']], [['star']], [['star*']]].map((clauses) => ({
    clauses,
  }))
  const look = async (clauses) =>
    clauses === groups[3].clauses
      ? { matches: [{ id: 'new' }], isAll: false }
      : { matches: [{ id: 'old' }], isAll: true }
  t.equal((await sparePrefix(groups, 41, look)).size, 0)
})
