import t from 'tap'
import { GUEST } from '../../../src/base/caller.js'
import { newPost } from '../../../src/features/posts/index.js'
import { sift } from '../../../src/features/posts/search/sifting.js'
import { newId, postRepository, sql } from '../../../src/index.js'
import { migrate, progressLines } from '../../../src/storage/migrate.js'
import { coreScope } from '../../../src/storage/migrations/index.js'
import { openDatabase } from '../../../src/storage/open.js'
import { loadStemmer, stemmerName } from '../../../src/text/search/stems.js'
import { freshDatabase, manualClock, onBothEngines, startApp } from '../../support/app.js'
import { until } from '../../support/until.js'
import { byHand, search, slugs } from './support.js'

onBothEngines(t, 'results follow every write, and the language', async (t, engine) => {
  const clock = manualClock()
  const api = await startApp(t, engine, { clock })
  const { id } = await api.article({ slug: 'a', title: 'First', contents: 'An *old* word' })
  const url = `/api/posts/${id}`
  const found = async (...queries) =>
    (await Promise.all(queries.map((q) => slugs(api.guest, q)))).map((each) => each.join())

  t.strictSame(await found('old', 'new', 'second'), ['a', '', ''])
  await api.patch(url, { contents: 'A *new* word' })
  await api.patch(url, { title: 'Second' })
  t.strictSame(await found('old', 'first', 'new', 'second'), ['', '', 'a', 'a'], 'edits')
  await api.patch(url, { published_at: clock.iso(1000) })
  t.strictSame(await found('new'), [''], 'a schedule')
  clock.advance(1000)
  t.strictSame(await found('new'), ['a'], 'which falls due')
  await api.comment({ id })
  t.equal((await search(api.guest, 'new'))[0].comment_count, 1)
  await api.delete(url)
  t.strictSame(await found('new'), [''], 'a deletion')

  await api.article({ slug: 'greek', contents: 'Οι θάλασσες της Κρήτης' })
  await api.article({ slug: 'hidden', contents: 'A zebra' })
  await api.article({ slug: 'edited', contents: 'A *secret* yak' })
  t.strictSame(await found('θάλασσα', 'zebra', 'yak'), ['', 'hidden', 'edited'])
  await byHand(api, "update posts set status = 'draft' where slug = 'hidden'")
  await byHand(api, "update posts set contents = 'A *tame* yak' where slug = 'edited'")
  t.strictSame(
    await found('zebra', 'secret'),
    ['', ''],
    'what is withdrawn by hand is gone at once',
  )
  const direct = newPost(newId(), { title: 'Direct', contents: 'Llamas', slug: 'direct' }, clock())
  await api.app.database.write((tx) => postRepository.insert(tx, direct))
  t.equal((await api.all('/api/posts?q=llamas')).length, 1)
  await api.app.close()

  const greek = await startApp(t, engine, { database: api.database, clock, language: 'el-GR' })
  t.strictSame(await slugs(greek, 'θάλασσες κρητης'), ['greek'], 'search goes on meanwhile')
  for (const q of ['θάλασσα', 'tame', 'llamas'])
    await until(async () => (await slugs(greek, q)).length === 1)
  t.equal((await search(greek, 'ΘΑΛΑΣΣΑ'))[0].snippet_html, 'Οι <mark>θάλασσες</mark> της Κρήτης')
  t.strictSame([await slugs(greek, 'zebra'), await slugs(greek, 'secret')], [[], []])
})

onBothEngines(t, 'a replaced repository decides what is found', async (t, engine) => {
  const insert = async (tx, post) => {
    if (post.slug === 'elsewhere') return
    const status = post.slug === 'held' ? 'draft' : post.status
    await postRepository.insert(tx, {
      ...post,
      status,
      contents: post.contents.replace('secret', 'x'),
    })
  }
  const api = await startApp(t, engine, { repositories: { posts: { insert } } })
  for (const slug of ['held', 'elsewhere', 'shown'])
    await api.article({ slug, contents: 'secret yaks' })
  t.match(await search(api, 'yak'), {
    length: 1,
    0: { slug: 'shown', snippet_html: 'x <mark>yaks</mark>' },
  })
  t.strictSame(await slugs(api, 'secret'), [])
})

onBothEngines(t, 'the migration indexes old posts again', async (t, engine) => {
  const location = await freshDatabase(t, engine)
  const database = await openDatabase(location)
  await migrate(database, [{ ...coreScope, migrations: coreScope.migrations.slice(0, 4) }])
  const insert = sql(
    `insert into posts (id, kind, status, published_at, sort_at, created_at, updated_at, format, slug,
       size, tags, title, contents)
     values (:id, 'article', :status, :at, :at, 0, 0, 'markdown', :slug, 20, '[]', 'Old', :contents)`,
  )
  await database.write(async (tx) => {
    for (let n = 0; n < 502; n++) {
      const contents = n < 500 ? 'Words' : 'Zorbo™ re**torts**'
      const status = n === 501 ? 'draft' : 'published'
      tx.queue(insert, { id: newId(), status, at: 9000 - n * 10, slug: `n${n}`, contents })
    }
  })
  const told = []
  await migrate(database, [coreScope], (_what, done, total) => told.push([done, total]))
  const outdated = sql(
    `select 1 from post_search${engine === 'sqlite' ? '_keys' : ''} where made_with = ''`,
  )
  t.strictSame(await database.all(outdated, {}), [], 'nothing is left to the background')
  await database.close()
  t.strictSame(told, [
    [500, 502],
    [502, 502],
  ])

  const api = await startApp(t, engine, { database: location })
  t.strictSame(await slugs(api, 'retort'), ['n500'])
  const { items } = await api.app.postern.posts.list(
    GUEST,
    { status: 'published', q: 'zorbo' },
    { limit: 5 },
  )
  t.match(items, { length: 1, 0: { slug: 'n500' } })
})

t.test('progress is shown only where it takes long', async (t) => {
  const [clock, lines] = [manualClock(), []]
  const progress = progressLines((line) => lines.push(line), clock)
  progress('quick', 1, 1)
  for (const done of [1, 2, 3, 4, 5]) {
    clock.advance(700)
    progress('slow', done, 5)
  }
  t.strictSame(lines, [
    'Upgrading the database: slow, 3 of 5\n',
    'Upgrading the database: slow, 5 of 5\n',
  ])
})

t.test('a list stops sifting, and says where to go on', async (t) => {
  const post = (at) => ({
    ...newPost(String(at), { title: 'x', contents: at === 1 ? '東京都' : '東京 京都' }, at),
  })
  let read = 0
  const list = async ({ limit, after }) => {
    const first = (after?.at ?? 1001) - 1
    const items = Array.from({ length: Math.min(limit, first) }, (_, n) => post(first - n))
    read += items.length
    return { items, more: first > limit }
  }
  let page = await sift(list, ['東京都'], { limit: 5 })
  t.match([page.items.length, page.more, read < 300], [0, true, true])
  while (page.more) page = await sift(list, ['東京都'], { limit: 5, after: page.next })
  t.strictSame(
    page.items.map(({ id }) => id),
    ['1'],
  )
})

t.test('every stemmer loads, and other languages have none', async (t) => {
  const languages =
    'ar bg da de el en es fi fr ga hi hu hy id it lt nb ne nl nn no pt ro ru sr sv ta tr uk'
  for (const language of languages.split(' ')) {
    t.not(stemmerName(language), 'none')
    t.type(loadStemmer(stemmerName(language))('word'), 'string')
  }
  t.equal(loadStemmer(stemmerName('DE_at'))('häuser'), 'haus')
  t.equal(loadStemmer(stemmerName('zh-Hans'))('recipes'), 'recipes')
})
