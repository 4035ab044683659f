import t from 'tap'
import { sql } from '../../../src/index.js'
import { onBothEngines, startApp } from '../../support/app.js'
import { fileForm } from '../../support/forms.js'
import { rowsIn } from '../../support/rows.js'
import { until } from '../../support/until.js'
import { photo, quarters } from './samples.js'

const showing = ({ path }) => ({ contents: `![A picture](${path})` })

onBothEngines(t, 'files and what uses them', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const ownerOf = async ({ id }) => {
    const { status, body } = await api.get(`/api/media/${id}`)
    return status === 404 ? 'gone' : body.user_id
  }
  /** Every start begins with a clean-up. */
  const cleanUp = (t) => startApp(t, engine, { database: api.database })

  await t.test('unused lists what nothing refers to', async (t) => {
    const author = await api.member()
    const files = {}
    const names = 'draft note cover meta revision trashed avatar profile dropped comment spare'
    for (const name of names.split(' ')) files[name] = await author.upload(undefined, name)
    const me = `/api/users/${author.id}`
    const post = await author.article({
      cover: { url: files.cover.path },
      ...showing(files.revision),
    })
    await author.patch(`/api/posts/${post.id}`, {
      contents: 'None.',
      meta: { a: [files.meta.path] },
    })
    await author.article({ status: 'draft', ...showing(files.draft) })
    await author.create('/api/posts', { text: `See ${files.note.url}` })
    const trashed = await author.article(showing(files.trashed))
    await author.delete(`/api/posts/${trashed.id}`)
    await author.patch(me, { avatar_url: files.dropped.path })
    await author.patch(me, { avatar_url: files.avatar.path, meta: { cv: files.profile.path } })
    await author.comment(post, { text: files.comment.url })

    const unused = async (value = true) =>
      (await author.all(`/api/media?limit=2&unused=${value}`)).map(({ name }) => name.slice(0, -4))
    t.strictSame(await unused(), ['spare', 'comment', 'dropped'])
    t.equal((await unused(false)).length, 8)
    await author.delete(`/api/trash/${trashed.id}`)
    await author.delete(`/api/posts/${post.id}`)
    t.strictSame(await unused(), ['spare', 'comment', 'dropped', 'trashed'])
    await author.delete(`/api/trash/${post.id}`)
    t.strictSame((await unused()).slice(4), ['revision', 'meta', 'cover'])

    const url = `/api/media/${files.draft.id}`
    t.match((await author.delete(url)).body, { status: 409, detail: 'force=true' })
    t.equal((await author.delete(`${url}?force=true`)).status, 200)

    const [other, editor] = [await api.member(), await api.member({ role: 'editor' })]
    t.strictSame(await other.all('/api/media'), [])
    t.strictSame(await other.all(`/api/media?user_id=${author.id}`), [])
    t.equal((await editor.all(`/api/media?user_id=${author.id}`)).length, 10)
  })

  /** A user with a file in their own post, one in another's, an avatar, and a spare one. */
  async function leaver() {
    const user = await api.member()
    const files = []
    while (files.length < 4) files.push(await user.upload())
    const post = await user.article(showing(files[0]))
    await api.article({ ...showing(files[1]), user_id: (await api.user()).id })
    await user.patch(`/api/users/${user.id}`, { avatar_url: files[2].path })
    const owners = () => Promise.all(files.map(ownerOf))
    return { user, url: `/api/users/${user.id}`, post, files, owners }
  }

  await t.test('they are handed over with the posts', async (t) => {
    const { url, owners } = await leaver()
    const heir = await api.user()
    await api.delete(`${url}?posts_to=${heir.id}`)
    t.strictSame(await owners(), Array(4).fill(heir.id))
  })

  await t.test('they go with users who delete themselves, unless others use them', async (t) => {
    const { user, url, files, owners } = await leaver()
    await user.delete(url)
    t.strictSame(await owners(), ['gone', null, 'gone', 'gone'])
    t.equal((await api.guest.get(files[0].path)).status, 404)
    t.equal((await api.guest.get(files[1].path)).status, 200)
  })

  await t.test('they stay while a trashed post uses them, and come back with it', async (t) => {
    const [restored, purged] = [await leaver(), await leaver()]
    for (const { url } of [restored, purged]) await api.delete(url)
    t.strictSame(await purged.owners(), [null, null, 'gone', 'gone'])
    await api.delete(`/api/trash/${purged.post.id}`)
    await cleanUp(t)
    await until(async () => (await ownerOf(purged.files[0])) === 'gone')
    t.equal(await ownerOf(purged.files[1]), null)

    const heir = await api.user()
    await api.post(`/api/trash/${restored.post.id}/restore`, { user_id: heir.id })
    t.strictSame(await restored.owners(), [heir.id, null, 'gone', 'gone'])

    await cleanUp(t)
    const files = await rowsIn(api, 'postern_media')
    await until(async () => (await rowsIn(api, 'postern_chunks')) === files)
  })

  await t.test('no author gets one by restoring a post of their own', async (t) => {
    const [{ user, url, files }, other] = [await leaver(), await api.member()]
    const [shown, replaced] = [await user.upload(), await user.upload()]
    const early = await other.article(showing(replaced))
    await other.patch(`/api/posts/${early.id}`, showing(shown))
    await other.delete(`/api/posts/${early.id}`)
    await api.delete(url)
    const late = await other.article({ status: 'draft', ...showing(files[0]) })
    await other.delete(`/api/posts/${late.id}`)
    for (const { id } of [early, late]) {
      t.ok((await other.post(`/api/trash/${id}/restore`, {})).status < 300)
    }
    const all = [files[0], shown, replaced]
    t.strictSame(await Promise.all(all.map(ownerOf)), [null, null, null])
    const STRANDED = sql('select id from postern_media where stranded and id in :ids')
    const stranded = await api.app.database.all(STRANDED, { ids: all.map(({ id }) => id) })
    t.strictSame(
      stranded.map(({ id }) => id),
      [files[0].id],
      "another's trash is another's use",
    )
  })

  await t.test('a post that mentions no file has no row of uses', async (t) => {
    await api.app.database.write((tx) => tx.run(sql('delete from postern_media_uses'), {}))
    await api.article({ contents: '![](/media/own/picture.png)' })
    t.equal(await rowsIn(api, 'postern_media_uses'), 0)
  })
})

onBothEngines(t, 'readers get full addresses and sizes', async (t, engine) => {
  const api = await startApp(t, engine, { siteUrl: 'https://blog.example' })
  const author = await api.member()
  const { id, path, url } = await author.upload(await photo('jpeg'), 'a.jpg')
  await author.patch(`/api/users/${author.id}`, { avatar_url: path })
  const post = await author.article({ ...showing({ path }), cover: { url: path }, slug: 'a' })
  const img = (url) =>
    `<img src="${url}" alt="A picture" width="700" height="400" srcset="${url}?w=320 320w, ${url}?w=640 640w, ${url}?w=960 700w" sizes="(max-width: 700px) 100vw, 700px" />`

  const { token } = await author.create(`/api/posts/${post.id}/previews`)
  const pages = [
    ...['/api/articles/a', `/api/previews/${token}`, `/api/posts/${post.id}?include=html`],
    ...['/api/posts?include=html', `/api/users/${author.id}/posts?include=html`],
  ]
  const read = async (page, host) => [(await api.guest.get(page, { host })).body].flat()[0]
  for (const host of ['localhost', 'api.example', 'localhost']) {
    const full = `http://${host}${path}`
    for (const page of pages) t.equal((await read(page, host)).html, `<p>${img(full)}</p>\n`, page)
    for (const page of ['/api/summaries', '/api/articles/a', '/api/search?q=article']) {
      const cover = { url: full, width: 700, height: 400 }
      t.has(await read(page, host), { cover, author: { avatar_url: full } }, page)
    }
    t.match((await api.guest.get('/feed.atom', { host })).text, `${full}?w=320 320w`)
  }
  t.has(await read(pages[2]), { cover: { url: path }, ...showing({ path }) }, 'sources keep paths')

  const comment = await author.comment(post, { text: `[Look](${path})` })
  for (const page of ['/api/comments', `/api/comments/${comment.id}`]) {
    t.match((await read(`${page}?include=html`, 'localhost')).html, `href="${url}"`)
  }

  await author.delete(`/api/media/${id}?force=true`)
  for (const page of pages) {
    t.equal((await read(page, 'localhost')).html, `<p><img src="${url}" alt="A picture" /></p>\n`)
  }
  t.notMatch((await api.guest.get('/feed.atom', { host: 'localhost' })).text, 'srcset')
  t.strictSame((await read('/api/summaries', 'localhost')).cover, { url })
})

t.test('what an author has written of a picture stays', async (t) => {
  const publicUrl = 'https://example.org/back$&end'
  const api = await startApp(t, 'sqlite', { publicUrl })
  const file = await api.upload(await quarters(2000, 1000).jpeg().toBuffer(), 'a.jpg')
  const drawing = await api.upload()
  t.equal(file.url, publicUrl + file.path)
  const cases = {
    '<img src="P">':
      /width="2000" height="1000" srcset="[^"]*1280w, U\?w=1920 1920w" sizes=".*1920px"/,
    '<img src="P" width="100">': /width="100" height="50" srcset=".*" sizes=".* 100px"/,
    '<img src="P" height="100">': /height="100" width="200" /,
    '<img src="P" width="50%">': /width="50%" srcset=/,
    '<img src="P?w=640">':
      /"U\?w=640" width="640" height="320" srcset="U\?w=320 320w, U\?w=640 640w"/,
    '<img src="P" srcset="P?w=320 1x, P 2x">':
      /srcset="U\?w=320 1x, U 2x" width="2000" height="1000" \/>/,
    [`<img src="${file.url.replace('&', '&amp;')}">`]: /src="U" width="2000"/,
    [`<img src="${drawing.path}">`]: /width="40" height="30" \/>/,
    '<a href="P#a">P</a>': /<a href="U#a">\/media\//,
    '<video src="P" poster="P"></video>': /src="U" poster="U"/,
    '<img src="https://other.exampleP" alt="P">': /example\/media\/\S+ alt="\/media\/\S+ \/>/,
    '<code>&lt;img src="P"&gt;</code>': /src=(?:"|&quot;)\/media\//,
  }
  for (const [written, expected] of Object.entries(cases)) {
    const contents = written.replace(/P(?!\w)/g, file.path)
    const { html } = (await api.post('/api/render', { contents, format: 'html' })).body
    t.match(html.replaceAll(file.url.replace('&', '&amp;'), 'U'), expected, written)
  }
})

t.test('in local mode, a page elsewhere cannot write', async (t) => {
  const listed = 'https://desk.example'
  const api = await startApp(t, 'sqlite', { adminToken: undefined, corsOrigin: [listed] })
  const { id } = await api.article()
  const statuses = {
    'https://evil.example': 403,
    null: 403,
    'http://localhost:5173': 201,
    [listed]: 201,
  }
  for (const [origin, status] of Object.entries(statuses)) {
    t.equal((await api.post('/api/media', fileForm(), { origin })).status, status, origin)
    t.equal((await api.post(`/api/posts/${id}/previews`, undefined, { origin })).status, status)
    t.equal((await api.get('/api/posts', { origin })).status, 200)
  }
})
