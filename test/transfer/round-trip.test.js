import fc from 'fast-check'
import t from 'tap'
import { openDatabase } from '../../src/storage/open.js'
import { onBothEngines as inBothDialects, sql } from '../../src/index.js'
import { exportTo } from '../../src/transfer/index.js'
import { freshDatabase, onBothEngines, PASSWORD, REAL_PASSWORDS, startApp } from '../support/app.js'
import { exportOf, importInto, reasons, wxr, wxrComment, wxrItem } from './fixtures.js'

const shelves = {
  name: 'shelves',
  migrations: [
    inBothDialects(
      ({ id, key, strict }) => `
      create table shelves (
        room ${key} not null, "order" integer not null, label text unique,
        owner_id ${id} references users on delete cascade, primary key (room, "order")
      ) ${strict}`,
    ),
  ],
  tables: [
    { name: 'shelves', columns: ['room', 'order', 'label', 'owner_id'], key: ['room', 'order'] },
  ],
  create: () => async () => undefined,
}
const modules = [shelves]

async function change(location, text, rows = [{}]) {
  const database = await openDatabase(location)
  await database.write(async (tx) => {
    for (const row of rows) await tx.run(sql(text), row)
  })
  await database.close()
}

const shelve = (location, rows) =>
  change(location, 'insert into shelves values (:room, :order, :label, :owner)', rows)

const linesOf = (text) => text.trimEnd().split('\n')
const fileFrom = (lines) => `${lines.join('\n')}\n`

async function seed(api) {
  const awkward = fc.constantFrom('\n', '\r\n', '"', '\\', '\u2028', '\uFEFF', '\x1b', '🙂', '東')
  const text = fc
    .array(fc.oneof(awkward, fc.string({ unit: 'grapheme' })), { maxLength: 5 })
    .map((parts) => `a${parts.join('')}`)
  const time = fc.date({ min: new Date('1900'), max: new Date('2100'), noInvalidDate: true })
  const post = fc.record(
    {
      text,
      title: text,
      contents: text,
      tags: fc.array(text, { maxLength: 3 }),
      format: fc.constantFrom('markdown', 'html'),
      status: fc.constantFrom('published', 'draft'),
      published_at: time.map((date) => date.toISOString()),
    },
    { requiredKeys: ['text', 'title'] },
  )
  const users = [await api.member({ name: 'Ada' }), await api.user({ name: 'Zoë 東' })]
  for (const [index, members] of fc.sample(post, { seed: 7, numRuns: 30 }).entries()) {
    const { id: user_id } = users[index % 2]
    const made = await api.create('/api/posts', { ...members, user_id })
    const first = await api.comment(made, { author_name: 'Guest', status: 'pending' })
    await api.comment(made, { text: members.text, parent_id: first.id, user_id })
  }
  const shelf = (_, order) => ({ room: 'ab'[order % 2], order, label: null, owner: users[0].id })
  await shelve(api.database, Array.from({ length: 520 }, shelf))
}

t.test('SQLite, to PostgreSQL, and back gives the same records', async (t) => {
  const source = await startApp(t, 'sqlite', { modules, ...REAL_PASSWORDS })
  await seed(source)
  const blog = wxr([wxrItem(1, { inside: wxrComment(1) })])
  await importInto(t, source.database, blog)
  const original = await exportOf(source.database, { modules })
  t.notMatch(original, /\u2028/)

  let text = original
  for (const engine of ['postgres', 'sqlite']) {
    const database = await freshDatabase(t, engine)
    const dry = await importInto(t, database, text, { modules, dryRun: true })
    const summary = await importInto(t, database, text, { modules })
    t.strictSame(summary.created, { users: 3, posts: 31, comments: 61, 'shelves.shelves': 520 })
    t.strictSame(dry, { ...summary, dry_run: true })
    text = await exportOf(database, { modules })
    t.equal(text, original, engine)

    await t.rejects(startApp(t, engine, { database, adminToken: undefined }), /--local/)
    const copy = await startApp(t, engine, { database, ...REAL_PASSWORDS })
    for (const url of [
      'users',
      'posts',
      'posts?status=draft',
      'posts?q=body',
      'comments',
      'tags',
    ]) {
      t.strictSame(await copy.all(`/api/${url}`), await source.all(`/api/${url}`), url)
    }
    const session = await copy.guest.post('/api/sessions', { name: 'Ada', password: PASSWORD })
    t.equal(session.status, 201)
    t.equal((await importInto(t, database, blog)).created.posts, 0, 'past imports are remembered')
  }
})

t.test('every table is exported, derived, or meant to be left behind', async (t) => {
  const database = await openDatabase((await startApp(t, 'sqlite')).database)
  const tables = await database.all(sql("select name from sqlite_schema where type = 'table'"), {})
  await database.close()
  const behind =
    /^(post_search.*|post_tags|postern_(migrations|changes|renditions|search_texts|search_terms|password_links|previews|history.*|hidden|deliveries|blobs|chunks|media_uses)|sessions|failed_sign_ins|retry_records)$/
  const exported = tables.map(({ name }) => name).filter((name) => !behind.test(name))
  t.strictSame(exported.sort(), [
    'comments',
    'facts',
    'imported',
    'postern_deleted',
    'postern_media',
    'postern_redirects',
    'postern_removals',
    'postern_revisions',
    'postern_tokens',
    'postern_trash',
    'postern_trashed_comments',
    'postern_webhooks',
    'posts',
    'users',
  ])
})

// This file is the promise: every later release must read it so.
const ID = (last) => `01900000-0000-7000-8000-00000000000${last}`
const TIMES = '"created_at":"2026-01-31T09:30:00.000Z","updated_at":"2026-02-01T09:30:00.000Z"'
const VERSION_1 = [
  '{"format":"postern","version":1,"exported_at":"1970-01-01T00:00:00.000Z","modules":{"shelves":1}}',
  '{"type":"fact","name":"served_with_token","value":"yes"}',
  `{"type":"user","id":"${ID(1)}","name":"Ada","password_hash":null,${TIMES}}`,
  `{"type":"post","id":"${ID(2)}","kind":"article","user_id":"${ID(1)}","title":"Tea","text":null,"contents":"Oolong","format":"markdown","slug":"tea","tags":["food"],"status":"published","published_at":"2026-01-31T10:00:00.000Z",${TIMES}}`,
  `{"type":"comment","id":"${ID(4)}","post_id":"${ID(2)}","parent_id":null,"user_id":null,"author_name":"Bo","text":"Nice","status":"approved",${TIMES}}`,
  `{"type":"comment","id":"${ID(3)}","post_id":"${ID(2)}","parent_id":"${ID(4)}","user_id":"${ID(1)}","author_name":null,"text":"Thanks","status":"pending",${TIMES}}`,
  `{"type":"imported","key":"k","id":"${ID(2)}"}`,
  `{"type":"row","module":"shelves","table":"shelves","values":{"room":"a","order":1,"label":"Top","owner_id":"${ID(1)}"}}`,
  '{"type":"end","records":7}',
]
const FILE = fileFrom(VERSION_1)

const PROFILE = '"role":"author","bio":null,"avatar_url":null,"website":null,"meta":{}'
const AS_VERSION_2 = FILE.replace('"version":1', '"version":2')
  .replace(`"password_hash":null,${TIMES}`, `${PROFILE},${TIMES},"password_hash":null`)
  .replace('10:00:00.000Z",', '$&"standalone":false,"cover":null,"comments_open":true,"meta":{},')

const WHEN = '"2026-01-31T10:00:00.000Z"'
const TOKEN = `{"type":"token","id":"${ID(5)}","user_id":"${ID(1)}","token_hash":"${'ab'.repeat(32)}","name":"Build","scope":"read","expires_at":null,${TIMES}}`
const UNDO = [
  `{"type":"trashed_post","id":"${ID(6)}","kind":"note","user_id":null,"title":null,"text":"Gone","contents":null,"format":"markdown","slug":null,"tags":[],"status":"draft","published_at":null,"standalone":false,"cover":null,"comments_open":true,"meta":{},${TIMES},"deleted_at":${WHEN},"deleted_by":"${ID(1)}","redirects":[{"key":"/old","standalone":false,"published_at":${WHEN}}]}`,
  `{"type":"trashed_comment","id":"${ID(7)}","post_id":"${ID(6)}","parent_id":null,"user_id":null,"author_name":"Bo","text":"Hm","status":"pending",${TIMES}}`,
  `{"type":"revision","id":"${ID(8)}","post_id":"${ID(2)}","user_id":"${ID(1)}","created_at":${WHEN},"replaced_by":null,"replaced_at":${WHEN},"format":"html","title":"T","text":null,"contents":"O","tags":["a"],"cover":null,"meta":{}}`,
]

const VERSION_2 = AS_VERSION_2.replace(
  PROFILE,
  '"role":"editor","bio":"Counts.","avatar_url":"/a.png","website":"https://a.example","meta":{"a":[1]}',
)
  .replace(
    '"standalone":false,"cover":null,"comments_open":true,"meta":{}',
    '"standalone":true,"cover":{"url":"/c.jpg","width":3},"comments_open":false,"meta":{"b":null}',
  )
  .replace('{"type":"fact"', '{"type":"fact","name":"embed_hosts","value":"none"}\n$&')
  .replace(
    '{"type":"imported"',
    `{"type":"redirect","key":"chai","post_id":"${ID(2)}","standalone":false,"published_at":"2026-01-31T10:00:00.000Z"}\n$&`,
  )
  .replace('{"type":"post"', `${TOKEN}\n$&`)
  .replace('{"type":"imported"', `${UNDO.join('\n')}\n$&`)
  .replace(
    '{"type":"end","records":7',
    `{"type":"deleted","key":"posts/${ID(9)}"}\n{"type":"end","records":14`,
  )

onBothEngines(t, 'version 2 is read and written to the letter', async (t, engine) => {
  const database = await freshDatabase(t, engine)
  await importInto(t, database, VERSION_2, { modules })
  t.equal(await exportOf(database, { modules }), VERSION_2)
  for (const [from, to, message] of [
    ['"/c.jpg"', '"javascript:x"', /"cover" must be an object of "url"/],
    ['"/a.png"', '"//elsewhere.example"', /"avatar_url" must be an http or https address/],
    ['{"b":null}', '[]', /"meta" must be an object/],
    ['"none"', '"a b"', /the fact "embed_hosts" cannot have this value/],
  ]) {
    await t.rejects(importInto(t, database, VERSION_2.replace(from, to), { modules }), message)
  }
})

onBothEngines(t, 'version 1 is read to the letter', async (t, engine) => {
  for (const file of [FILE, `\uFEFF${VERSION_1.join('\r\n\r\n')}`, VERSION_1.join('\r')]) {
    const database = await freshDatabase(t, engine)
    await importInto(t, database, file, { modules })
    t.equal(await exportOf(database, { modules }), AS_VERSION_2)
  }
})

onBothEngines(t, 'importing again undoes no edit and no deletion', async (t, engine) => {
  const api = await startApp(t, engine)
  const bring = () => importInto(t, api.database, FILE, { modules })
  await bring()
  t.strictSame((await bring()).existing, { users: 1, posts: 1, comments: 2, 'shelves.shelves': 1 })
  await api.patch(`/api/posts/${ID(2)}`, { title: 'Edited' })
  await api.delete(`/api/comments/${ID(4)}`)
  await change(api.database, 'delete from shelves')
  const before = await exportOf(api.database, { modules })
  t.strictSame(reasons((await bring()).skipped), {
    'comments that were deleted here': 1,
    'rows of shelves.shelves that were deleted here': 1,
  })
  t.equal(await exportOf(api.database, { modules }), before)
})

onBothEngines(t, 'into a database that is in use, clashes are settled', async (t, engine) => {
  const api = await startApp(t, engine, { modules })
  const ada = await api.member({ name: 'ada' })
  await api.article({ slug: 'tea' })
  await shelve(api.database, [{ room: 'z', order: 1, label: 'Top', owner: null }])

  const summary = await importInto(t, api.database, FILE, { modules })
  t.match(summary.clashes, [{ name: 'Ada', imported_as: 'Ada (2)' }])
  t.match(summary.skipped, [{ reason: /repeat a value that must be unique/, count: 1 }])
  t.match((await api.get(`/api/posts/${ID(2)}`)).body, { slug: /^tea-\w{6}$/, user_id: ID(1) })
  t.strictSame(await api.all(`/api/users/${ada.id}/posts`), [])
})

onBothEngines(
  t,
  'a row that its table refuses is reported, and stops nothing',
  async (t, engine) => {
    for (const [from, to, reason] of [
      ['"order":1', '"order":"top"', /values that the table does not take/],
      [`"owner_id":"${ID(1)}"`, `"owner_id":"${ID(9)}"`, /something that is not here/],
    ]) {
      const database = await freshDatabase(t, engine)
      const summary = await importInto(t, database, FILE.replace(from, to), { modules })
      t.match(summary, { created: { posts: 1 }, skipped: [{ reason, count: 1 }] })
    }
  },
)

onBothEngines(t, 'an export is one moment, whatever is written meanwhile', async (t, engine) => {
  const api = await startApp(t, engine)
  const post = await api.article({ contents: 'x '.repeat(200_000) })
  const before = await exportOf(api.database)
  const pieces = []
  const write = async (piece) => pieces.push(piece) && api.comment(post)
  await exportTo(write, { database: api.database, clock: () => 0 })
  t.ok(pieces.length > 1)
  t.ok(pieces.join('') === before)
})

t.test('a module that is not known is never left out silently', async (t) => {
  const { database } = await startApp(t, 'sqlite', { modules })
  await t.rejects(exportOf(database), /module "shelves", which is not known here/)
  await t.rejects(exportOf(database, { leaveOut: ['core'] }), /no module "core" to leave out/)
  t.match(linesOf(await exportOf(database, { leaveOut: ['shelves'] }))[0], '"modules":{}')
})

t.test('a faulty file is refused with its line and the cause', async (t) => {
  const bring = (file) => importInto(t, ':memory:', file, { modules })
  for (let end = 30; end < FILE.length - 1; end += 53) {
    await t.rejects(bring(FILE.slice(0, end)), /is cut off/)
  }
  for (const [file, message] of [
    [fileFrom(VERSION_1.slice(0, -1)), /cut off: no closing record follows line 8/],
    [fileFrom(VERSION_1.toSpliced(4, 1)), /had 7 records, but the file holds 6/],
    [FILE + FILE, /line 10: the export has ended before this line/],
    [FILE.replace('"version":1', '"version":3'), /version 3 of the format.*upgrade Postern/],
    [FILE.replace('"shelves":1', '"shelves":2'), /newer than this release's/],
    [FILE.replace('"shelves":1', '"attics":1'), /module "attics", which is not known/],
    [FILE.replace('"Ada"', '"Ada'), /line 3: each line must be one whole JSON object/],
    [FILE.replace('"Ada"', '"A\\u0000"'), /line 3: "name" must be text/],
    [FILE.replace('"text":null', '"txet":null'), /line 4: the member "txet" is not known/],
    [FILE.replace('"Oolong"', 'null'), /line 4: contents is required/],
    [FILE.replace('"tea"', '"a/b"'), /line 4: an article needs a "slug"/],
    [FILE.replace('01-31T10', '02-30T10'), /line 4: "published_at" must be a time/],
    [FILE.replace('"label"', '"a; b"'), /line 8: the table has no column "a\?\?b"/],
    [FILE.replace('"table":"shelves"', '"table":"sessions"'), /has no table "sessions"/],
  ]) {
    await t.rejects(bring(file), message)
  }
})
