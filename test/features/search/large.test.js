import t from 'tap'
import { onBothEngines, startApp } from '../../support/app.js'
import { addManyNotes, POSTS } from './many-notes.js'
import { addArticles, search, slugs, some } from './support.js'

const MINUTE = 60_000

onBothEngines(t, 'a large site is searched from its newest posts back', async (t, engine) => {
  // PostgreSQL takes the newest of the first by days, and of the second by months.
  for (const apartMs of [10 * MINUTE, 600 * MINUTE]) {
    const api = await startApp(t, engine, { rateLimit: 0 })
    await addManyNotes(api, apartMs)

    for (const [q, by, offset] of [
      ['all', 1, 0],
      ['all', 1, 2450],
      ['by7', 7, 320],
      ['by7', 7, 1100],
      ['by400', 400, 0],
      ['by4000', 4000, 0],
    ]) {
      const expected = Array.from({ length: POSTS }, (_, n) => POSTS - n)
        .filter((n) => n % by === 0 && n % 11 !== 0)
        .slice(offset, offset + 100)
      const found = await search(api, `"${q}"`, { limit: 100, offset })
      t.strictSame(
        found.map(({ title }) => Number(title)),
        expected,
        `${q} from ${offset}`,
      )
    }
  }
})

onBothEngines(t, 'far pages go through the groups in order, each post once', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  await addArticles(api, [
    ...some(30, 'longer', { contents: 'An old ferryman.' }),
    ...some(210, 'body', { contents: 'An old ferry, and its ferryman.' }),
    ...some(210, 'title', { title: 'The ferry', contents: 'An old ferry.' }),
  ])

  for (const q of ['ferry', 'old ferry']) {
    const all = []
    for (let offset = 0; offset < 500; offset += 100) {
      all.push(...(await slugs(api, q, { limit: 100, offset })))
    }
    t.equal(new Set(all).size, 450, q)
    t.strictSame(
      all.map((slug) => slug.split('-')[0]),
      [...Array(210).fill('title'), ...Array(210).fill('body'), ...Array(30).fill('longer')],
    )
  }
})
