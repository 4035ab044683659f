import FeedParser from 'rss-parser'
import t from 'tap'
import { resolveSettings } from '../../../src/config/settings.js'
import { postRepository, sql } from '../../../src/index.js'
import { manualClock, onBothEngines, startApp } from '../../support/app.js'
import { until } from '../../support/until.js'
import { importInto, wxr, wxrItem } from '../../transfer/fixtures.js'

const SITE = 'https://blog.example/news'
const errorsOf = ({ status, body }) => [status, ...Object.keys(body.errors ?? {}).sort()].join(' ')
const run = ({ app }, text) => app.database.write((tx) => tx.run(sql(text), {}))

onBothEngines(t, 'the new members are kept, cleared and checked', async (t, engine) => {
  const api = await startApp(t, engine)
  const profile = {
    bio: '<b>Hi',
    avatar_url: '/a b.png',
    website: 'HTTPS://a.example',
    meta: { a: [] },
  }
  const meta = JSON.parse('{"__proto__": {"x": 1}, "toJSON": null, "é": [1.5]}')
  const members = { standalone: true, cover: { url: '/c.jpg' }, comments_open: false, meta }
  const user = `/api/users/${(await api.user(profile)).id}`
  const post = `/api/posts/${(await api.article(members)).id}`

  t.has((await api.put(user, { name: 'Ada' })).body, profile)
  const kept = await api.put(post, { title: 'T', contents: 'C' })
  t.has(kept.body, { ...members, url: null })
  t.match((await api.get(post)).text, JSON.stringify(meta))
  t.strictSame((await api.patch(post, { meta: { b: 1 } })).body.meta, { b: 1 }, 'replaced whole')
  t.match((await api.patch(post, { cover: null, meta: null })).text, /"cover":null.*"meta":\{\}/)
  const cleared = await api.patch(user, { bio: ' ', avatar_url: '', website: null, meta: null })
  t.match(cleared.text, '"bio":null,"avatar_url":null,"website":null,"meta":{}')

  for (const url of ['javascript:x', '//a.example', '/\\a.example', '/\t/a', 'a.png', 'https://']) {
    t.equal(errorsOf(await api.patch(user, { website: url })), '400 website', url)
    t.equal(errorsOf(await api.patch(post, { cover: { url } })), '400 cover.url', url)
  }
  const sized = (bytes) => ({ meta: { a: 'x'.repeat(bytes - 8) } })
  for (const url of [user, post]) {
    t.equal((await api.patch(url, sized(16_384))).status, 200)
    for (const body of [
      sized(16_385),
      { meta: [] },
      '{"meta":{"a":1e999}}',
      { meta: { '\0': 1 } },
    ]) {
      t.equal(errorsOf(await api.patch(url, body)), '400 meta')
    }
  }
  const faulty = { title: 5, cover: { width: 0, atl: '' }, ...sized(20_000) }
  t.equal(errorsOf(await api.patch(post, faulty)), '400 cover.atl cover.url cover.width meta title')
  t.equal(
    errorsOf(await api.post('/api/posts', { title: 'T', contents: 'C', url: '/' })),
    '400 url',
  )

  const create = (body) =>
    api.post('/api/posts', { title: 'T', contents: 'C', meta: body }, { 'idempotency-key': 'k' })
  await create({ a: 1, b: 2 })
  t.equal((await create({ b: 2, a: 1 })).headers['idempotent-replayed'], 'true')
})

onBothEngines(t, 'closed comments are for those who moderate', async (t, engine) => {
  const api = await startApp(t, engine, { guestComments: true })
  const [ada, bob] = [await api.member(), await api.member()]
  const { id } = await ada.article()
  const comment = async (who, key) =>
    (await who.post(`/api/posts/${id}/comments`, { text: 'x' }, { 'idempotency-key': key })).status
  await comment(bob, 'before')
  await ada.patch(`/api/posts/${id}`, { comments_open: false })
  const statuses = []
  for (const who of [api.guest, bob, ada, api]) statuses.push(await comment(who))
  t.strictSame(statuses, [403, 403, 201, 201])
  t.equal(await comment(bob, 'before'), 201, 'a repeat gets its first reply')
})

onBothEngines(t, 'a draft may be unfinished, and is published only whole', async (t, engine) => {
  const api = await startApp(t, engine)
  const post = (body) => api.post('/api/posts', { status: 'draft', ...body })
  const { body: empty } = await post({ title: '', contents: '' })
  t.has(empty, { kind: 'article', title: '', contents: '', slug: empty.id })
  const url = `/api/posts/${empty.id}`
  t.equal((await api.put(url, empty)).status, 200)
  t.match((await api.get(`/api/articles/${empty.id}`)).body, { html: /^$/, excerpt: /^$/ })
  t.equal(errorsOf(await api.patch(url, { status: 'published' })), '400 contents title')
  t.equal((await api.put(url, { ...empty, title: 'At last' })).body.slug, 'at-last')
  t.equal(errorsOf(await api.patch(url, { status: 'scheduled' })), '400 contents')
  t.equal((await api.patch(url, { status: 'published', contents: 'x' })).status, 200)
  t.equal(errorsOf(await api.patch(url, { title: '' })), '400 title')

  t.equal(errorsOf(await post({ title: 'T' })), '400 contents', 'absent is not empty')
  t.equal(errorsOf(await post({ title: 'T', contents: '', tags: 1 })), '400 tags')
  const { id } = await api.user()
  t.has((await post({ text: 'x', title: '', contents: '', user_id: id })).body, {
    kind: 'note',
    title: null,
  })
})

onBothEngines(t, 'tags are ordered without regard to accents', async (t, engine) => {
  const api = await startApp(t, engine)
  const { tags } = await api.article({
    tags: ['Zoo', 'école', 'İzmir', 'izmir', 'ecole', 'Ève', 'f'],
  })
  t.equal(tags.length, 6)
  const names = (await api.all('/api/tags?limit=1')).map(({ name }) => name)
  t.strictSame(names, ['ecole', 'école', 'Ève', 'f', 'İzmir', 'Zoo'])
  for (const url of ['posts?tag=izmir', 'posts?tag=IZMIR&q=words', 'summaries?tag=%C4%B0zmir']) {
    t.equal((await api.all(`/api/${url}`)).length, 1, url)
  }
  const oldCursor = Buffer.from('/école').toString('base64url')
  t.equal((await api.get(`/api/tags?cursor=${oldCursor}`)).body[0].name, 'Ève')
})

onBothEngines(t, 'old HTML is never served, and is made again', async (t, engine) => {
  const contents = '<iframe src="https://maps.example/x"></iframe>\n\n*Words*'
  const before = await startApp(t, engine)
  const { id, slug } = await before.article({ contents })
  const { database } = before
  const html = async (api) => {
    const { body } = await api.get(`/api/articles/${slug}`)
    t.equal((await api.get(`/api/posts/${id}?include=html`)).body.html, body.html)
    t.equal((await api.get(`/api/summaries?slug=${slug}`)).body[0].excerpt, body.excerpt)
    return body.html
  }
  const framed = ({ app }) =>
    app.database.all(sql("select 1 as one from postern_renditions where html like '%<iframe%'"), {})
  t.notMatch(await html(before), '<iframe')
  await before.app.close()

  const api = await startApp(t, engine, { database, embedHosts: 'MAPS.example' })
  t.match(await html(api), '<iframe')
  await until(async () => (await framed(api)).length > 0)
  await importInto(t, database, wxr([wxrItem(1, { body: contents })]))
  t.equal((await framed(api)).length, 2, 'it is stored, and import uses the recorded setting')

  await run(api, "update posts set contents = '*By hand*' where format = 'markdown'")
  t.equal(await html(api), '<p><em>By hand</em></p>\n')
})

onBothEngines(t, "a replaced repository's text is what is rendered", async (t, engine) => {
  async function find(...args) {
    const { standalone, cover, commentsOpen, meta, ...old } = await postRepository.find(...args)
    return { ...old, contents: old.contents.toUpperCase() }
  }
  const api = await startApp(t, engine, { repositories: { posts: { find } } })
  const { id } = await api.article({ contents: '*a*', cover: { url: '/c' } })
  const { body } = await api.get(`/api/posts/${id}?include=html`)
  t.has(body, { html: '<p><em>A</em></p>\n', cover: null, comments_open: true, standalone: false })
})

onBothEngines(t, 'the feed leads to the front end', async (t, engine) => {
  const clock = manualClock()
  const api = await startApp(t, engine, { clock, siteUrl: `${SITE}/` })
  const { id } = await api.user()
  const contents = '![x](/a.png) [y](other) [z](#top) [w](https://else.example/)\n\n# Top'
  const article = await api.article({ title: 'Thé & <co>', text: '[s](/s)', contents })
  clock.advance(1000)
  const note = await api.create('/api/posts', { text: 'A note.', user_id: id })
  const read = async (query = '') =>
    new FeedParser({ customFields: { feed: ['updated'] } }).parseString(
      (await api.guest.get(`/feed.atom?${query}`)).text,
    )

  const feed = await read('utm_source=x')
  t.equal(feed.link, `${SITE}/`)
  t.strictSame(
    feed.items.map(({ title, link }) => [title, link]),
    [
      ['A note.', `${SITE}/posts/${note.id}`],
      ['Thé & <co>', `${SITE}/posts/the-co`],
    ],
  )
  const { content, summary } = feed.items[1]
  t.strictSame(
    [...`${summary._ ?? summary}${content}`.matchAll(/(?:href|src)="(.*?)"/g)].map(
      ([, url]) => url,
    ),
    [
      'https://blog.example/s',
      'https://blog.example/a.png',
      `${SITE}/posts/other`,
      `${article.url}#user-content-top`,
      'https://else.example/',
    ],
  )
  t.equal((await read('kind=article')).items.length, 1)

  let last = feed.lastBuildDate
  for (const takeAway of [
    () => api.delete(`/api/posts/${note.id}`),
    () => api.patch(`/api/posts/${article.id}`, { status: 'draft' }),
  ]) {
    clock.advance(1000)
    await takeAway()
    const { lastBuildDate } = await read()
    t.ok(lastBuildDate > last, 'its time does not go back')
    last = lastBuildDate
  }
})

const locations = ({ text }) => [...text.matchAll(/<loc>(.*?)<\/loc>/g)].map(([, url]) => url)

onBothEngines(t, 'the sitemap has every public address, in parts if need be', async (t, engine) => {
  const api = await startApp(t, engine, { siteUrl: SITE })
  await api.article({ slug: "a&b'é" })
  await api.article({ slug: 'about', standalone: true })
  await api.article({ status: 'draft' })
  const sitemap = (query = '') => api.guest.get(`/sitemap.xml${query}`)
  t.strictSame(locations(await sitemap()), [`${SITE}/posts/a%26b'%C3%A9`, `${SITE}/about`])

  const id = { sqlite: "printf('%036d', n)", postgres: "lpad(n::text, 32, '0')::uuid" }[engine]
  await run(
    api,
    `with recursive series (n) as (select 1 union all select n + 1 from series where n < 49999)
     insert into posts (id, kind, status, published_at, sort_at, created_at, updated_at, format,
       slug, size, tags, title, contents)
     select ${id}, 'article', 'published', n, n, n, n, 'html', 's' || n, 1, '[]', 't', 'c' from series`,
  )
  const parts = [1, 2].map((part) => `?part=${part}`)
  t.strictSame(
    locations(await sitemap()),
    parts.map((part) => `http://localhost/sitemap.xml${part}`),
  )
  t.equal(new Set(locations(await sitemap(parts[0]))).size, 50_000)
  t.strictSame(locations(await sitemap(parts[1])), [`${SITE}/about`])
  t.equal((await sitemap('?part=3')).status, 404)
})

t.test('a setting of the site that is missing or faulty is named', async (t) => {
  const api = await startApp(t, 'sqlite')
  t.match((await api.get('/sitemap.xml')).body, { status: 404, detail: /--site-url/ })
  for (const [variable, value] of [
    ['SITE_URL', 'blog.example'],
    ['POST_URL', '/posts'],
    ['POST_URL', '/{title}/{id}'],
    ['PAGE_URL', '{slug}'],
    ['TIME_ZONE', 'Mars/Olympus'],
    ['SITE_LANGUAGE', 'English!'],
    ['EMBED_HOSTS', 'https://a.example'],
  ]) {
    t.throws(() => resolveSettings({}, { [variable]: value }), { message: variable })
  }
})
