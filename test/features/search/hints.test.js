import fc from 'fast-check'
import t from 'tap'
import { createFinder } from '../../../src/features/search/finder.js'
import { fold } from '../../../src/features/search/folded.js'
import { hintsAnywhere, hintsInTitle } from '../../../src/features/search/phrase-hints.js'
import { parseQuery } from '../../../src/features/search/query.js'
import { migrate } from '../../../src/storage/migrate.js'
import { coreScope } from '../../../src/storage/migrations/index.js'
import { openDatabase } from '../../../src/storage/open.js'
import { addEntry, ENTRIES, removeEntry } from '../../../src/storage/search/write.js'
import { sql } from '../../../src/storage/sql.js'
import { termsOfBody } from '../../../src/text/search/body.js'
import { termsOfHeading } from '../../../src/text/search/heading.js'
import { SHORT_TEXT } from '../../../src/text/search/hints.js'
import { lexiconOf } from '../../../src/text/search/lexicon.js'
import { freshDatabase, onBothEngines, startApp } from '../../support/app.js'
import { addArticles, slugs, some } from './support.js'

const stemmer = 'english'
const FILLER = ' words'.repeat(SHORT_TEXT)

const termsOfText = (visible) =>
  termsOfBody({ format: 'markdown', text: null, contents: visible, visible, stemmer }).terms

t.test('whatever holds a phrase has its hints', async (t) => {
  const words = `a of The that which café ﬁne c++ don't και της ۱۴ ก น้ำ ไทย ภาษา ກາ ក្រ
    都 東京 𠮷 𠮷野 ｶﾞ 서울`.split(/\s+/)
  const gap = fc.constantFrom(' ', ' ', '', ', ', ' — ', '、', ' 🌈 ')
  const phrase = fc.array(fc.tuple(fc.constantFrom(...words), gap, gap), {
    minLength: 2,
    maxLength: 6,
  })
  const cases = fc.tuple(phrase, fc.constantFrom('', 'to ', 'ลม', '野'), fc.constantFrom('"', ''))
  const lacking = []
  let held = 0
  for (const [pieces, lead, close] of fc.sample(cases, { seed: 15, numRuns: 2500 })) {
    const text = lead + pieces.map(([word, written]) => word + written).join('')
    const q = `"${pieces.map(([word, , typed]) => word + typed).join('')}${close}`
    const lexicon = lexiconOf(stemmer)
    const query = parseQuery(q, lexicon)
    const { phrases } = createFinder(query, lexicon)
    if (phrases.length === 0 || !phrases.every((isIn) => isIn(fold(text)))) continue
    held++
    const anywhere = hintsAnywhere(query)
    const places = {
      short: [termsOfText(text), anywhere],
      long: [termsOfText(text + FILLER), anywhere],
      tag: [termsOfHeading({ title: null, tags: [text] }, stemmer), anywhere],
      title: [termsOfHeading({ title: text, tags: [] }, stemmer), anywhere, hintsInTitle(query)],
    }
    for (const [place, [terms, ...clauses]] of Object.entries(places)) {
      const has = new Set(terms.split(' '))
      const meets = clauses.flat().every((clause) => clause.some((term) => has.has(term)))
      if (!meets) lacking.push([q, text, place])
    }
  }
  t.strictSame(lacking.slice(0, 5), [])
  t.ok(held > 1500, `${held} held`)
})

onBothEngines(t, 'common words in another order hide no phrase', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  // More than a search looks into.
  const near = some(1100, 'near', { contents: `Out of here, of the rest.${FILLER}` })
  await addArticles(api, [
    { slug: 'long', contents: `Out of the blue.${FILLER}` },
    { slug: 'short', contents: 'Out of the way.' },
    ...near,
  ])
  const found = async (q) => (await slugs(api, q)).sort()
  t.strictSame(await found('"out of the"'), ['long', 'short'])
  t.strictSame(await found('"out of the bl'), ['long'])
})

onBothEngines(t, 'the migration gives earlier entries their hints', async (t, engine) => {
  const location = await freshDatabase(t, engine)
  const before = await startApp(t, engine, { database: location })
  await addArticles(before, [{ slug: 'old', contents: `Out of the blue.${FILLER}` }])
  await before.app.close()

  const database = await openDatabase(location)
  const post = await database.one(sql('select id as "postId", sort_at as "sortAt" from posts'), {})
  await database.write(async (tx) => {
    removeEntry(tx, post.postId)
    const terms = 'out of the blue'
    addEntry(tx, { ...post, published: true, madeWith: '5.1.english', terms, size: 9 })
    await tx.run(sql("update postern_migrations set version = 14 where scope = 'core'"), {})
  })
  const told = []
  await migrate(database, [coreScope], (_what, done, total) => told.push([done, total]))
  const entries = await database.all(sql(`select made_with from ${ENTRIES[engine]}`), {})
  await database.close()
  t.strictSame(told, [[1, 1]])
  t.match(entries, { length: 1, 0: { made_with: /^(?!5\.)\d/ } })
  t.strictSame(await slugs(await startApp(t, engine, { database: location }), '"out of the"'), [
    'old',
  ])
})
