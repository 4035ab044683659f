import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createServer } from 'node:http'
import t from 'tap'
import { createBlobs } from '../../../src/features/media/bytes/blobs.js'
import { bucketAt } from '../../../src/features/media/bytes/s3.js'
import { contentOf } from '../../../src/features/media/bytes/spool.js'
import { manualClock, onBothEngines, startApp } from '../../support/app.js'
import { DRAWING, fileForm, formOf } from '../../support/forms.js'
import { rowsIn } from '../../support/rows.js'
import { until } from '../../support/until.js'
import { pdfOf, photo } from './samples.js'
import { inEveryStore, startS3 } from './stores.js'

const MEBIBYTE = 1024 * 1024
const PDF = pdfOf(1_400_000)

inEveryStore(t, 'files', async (t, { engine, options, s3, left }) => {
  const api = await startApp(t, engine, { ...options, mediaMax: 2, mediaQuota: 3 })
  const second = await startApp(t, engine, { ...options, database: api.database })
  const author = await api.member()
  t.afterEach(async () => {
    for (const { id } of await api.all('/api/media')) await api.delete(`/api/media/${id}`)
    assert.equal(await left(api), 0, 'nothing is left once every file is deleted')
  })

  await t.test('are uploaded, read on any instance, changed and deleted', async (t) => {
    const made = await author.post('/api/media', formOf(['file', PDF, 'a b.pdf'], ['alt', 'Çà']))
    const { id, path, url } = made.body
    t.match(made, { status: 201, headers: { location: `/api/media/${id}` } })
    t.has(made.body, { name: 'a b.pdf', size: PDF.length, alt: 'Çà', user_id: author.id })
    t.match(path, /^\/media\/[0-9a-z]{25}\/a-b\.pdf$/)
    t.equal(url, `http://localhost${path}`)
    t.equal(await rowsIn(api, 'postern_chunks'), s3 ? 0 : 6)

    const { bytes, headers } = await second.as('a wrong token').get(`${path}?v=2`)
    t.ok(bytes.equals(PDF))
    t.has(headers, {
      'cache-control': 'public, max-age=31536000, immutable',
      'content-length': String(PDF.length),
      'x-content-type-options': 'nosniff',
    })
    t.equal((await api.get(path, { 'if-none-match': headers.etag })).status, 304)
    const head = await api.request('HEAD', path)
    t.has(head, { status: 200, text: '', headers: { 'content-length': String(PDF.length) } })

    const one = `/api/media/${id}`
    const first = { 'if-match': made.headers.etag }
    t.strictSame((await author.get(one)).body, made.body)
    t.equal((await author.patch(one, { ...made.body, alt: null }, first)).body.alt, null)
    t.equal((await author.delete(one, first)).status, 412)
    t.equal((await author.delete(one)).status, 200)
    t.equal((await second.guest.get(path)).status, 404)
    const changes = await api.get('/api/changes?view=all&resource=media')
    t.strictSame(
      changes.body.map(({ action, object_id }) => [action, object_id]),
      ['created', 'updated', 'deleted'].map((action) => [action, id]),
    )
    t.strictSame((await api.guest.get('/api/changes?resource=media')).body, [])
  })

  await t.test('are sent in ranges', async (t) => {
    for (const file of [PDF, pdfOf(300_000)]) {
      const { path } = await api.upload(file, 'a.pdf')
      const size = file.length
      const cases = {
        '0-1': [0, 2],
        '262143-262144': [262143, 262145],
        '262144-': [262144, size],
        '-10': [size - 10, size],
        [`5-${size * 2}`]: [5, size],
        '-99999999': [0, size],
      }
      for (const [range, [start, end]] of Object.entries(cases)) {
        const { status, headers, bytes } = await api.get(path, { range: `bytes=${range}` })
        t.strictSame(
          [status, headers['content-range'], bytes.equals(file.subarray(start, end))],
          [206, `bytes ${start}-${end - 1}/${size}`, true],
        )
      }
      const beyond = await api.get(path, { range: `bytes=${size}-` })
      t.has(beyond, { status: 416, headers: { 'content-range': `bytes */${size}` } })
      for (const range of ['bytes=5-2', 'bytes=0-1,5-6', 'lines=1-2']) {
        t.equal((await api.get(path, { range })).bytes.length, size, range)
      }
      t.equal((await api.get(path, { range: 'bytes=0-1', 'if-range': '"old"' })).status, 200)
    }
  })

  await t.test('get each copy once, however many instances are asked at once', async (t) => {
    const { id, path } = await author.upload(await photo('jpeg'), 'a.jpg')
    const ask = (each) => each.guest.get(`${path}?w=320`, { accept: 'image/webp' })
    const replies = await Promise.all([api, second, api, second].map(ask))
    t.equal(new Set(replies.map(({ status, headers }) => status + headers.etag)).size, 1)
    t.has(replies[0].headers, { 'content-type': 'image/webp', vary: 'Accept' })
    t.equal(await rowsIn(api, 'postern_blobs'), 2)
    t.equal((await api.get(`${path}?w=321`)).status, 400)
    await author.delete(`/api/media/${id}`)
    t.equal((await ask(second)).status, 404, 'and no instance serves one of a deleted file')
  })

  await t.test('have a limit and a quota', async (t) => {
    const send = (client, size) => client.post('/api/media', fileForm(pdfOf(size), 'a.pdf'))
    for (const size of [2 * MEBIBYTE + 1, 3 * MEBIBYTE]) {
      t.has((await send(api, size)).body, { status: 413, detail: 'The file is larger than 2 MiB' })
    }
    const replies = await Promise.all([author, author].map((each) => send(each, 2 * MEBIBYTE)))
    t.strictSame(replies.map(({ status }) => status).sort(), [201, 413])
    t.match(replies.find(({ status }) => status === 413).text, 'quota of 3 MiB, of which 2 MiB')
    t.equal((await send(author, MEBIBYTE)).status, 201, 'to the byte')
    t.equal((await send(author, 100)).status, 413)
  })

  await t.test('that another process is storing are spared, or stored again', async (t) => {
    // The apps sweep too, by the real time.
    const clock = manualClock(new Date().toISOString())
    const place = { location: options.media ?? 'database', env: options.env }
    const [writer, sweeper] = [0, 1].map(() => createBlobs(api.app.database, clock, place))
    const { id } = await api.upload()
    await sweeper.sweep()
    const swept = []
    await writer.keep(contentOf(PDF), 'application/pdf', async (claim) => {
      swept.push(await sweeper.sweep())
      if (swept.length === 1) clock.advance(31_000)
      swept.push(await writer.sweep(), await sweeper.sweep())
      await api.app.database.write((tx) => claim(tx, id, 'test'))
    })
    t.strictSame(swept, [false, false, true, false, false, false])
    t.equal(await rowsIn(api, 'postern_blobs'), 2)
  })
})

t.test('a form that is wrong gets a clear problem', async (t) => {
  const api = await startApp(t, 'sqlite')
  const file = ['file', DRAWING, 'a.svg']
  const typed = (bytes, type = formOf().type) => Object.assign(Buffer.from(bytes), { type })
  const cases = [
    [formOf(['alt', 'Words']), 400, 'file is required'],
    [typed(''), 400, 'file is required'],
    [formOf(['file', 'Words']), 400, 'file must be a file'],
    [formOf(file, file), 400, 'file must be sent only once'],
    [formOf(file, ['photo', 'a', 'a.png']), 400, 'photo is not known'],
    [formOf(file, ['alt', 'a'.repeat(2001)]), 400, 'alt must have at most 2000 characters'],
    [formOf(['alt', 'a\0'], file), 400, 'alt must be text'],
    [typed(formOf(file).subarray(0, -40)), 400, 'cut short'],
    [typed(formOf(file, ['alt', 'Words']).subarray(0, -30)), 400, 'cut short'],
    [typed(formOf(file), 'multipart/form-data'), 400, 'not valid multipart'],
    [typed(DRAWING, 'image/svg+xml'), 415, 'multipart/form-data'],
    [{ file: 'a' }, 415, 'multipart/form-data'],
    [undefined, 415, 'multipart/form-data'],
  ]
  for (const [body, status, detail] of cases) {
    t.match((await api.post('/api/media', body)).body, { status, detail }, detail)
  }
  t.equal(await rowsIn(api, 'postern_blobs'), 0)
  t.equal((await api.post('/api/posts', formOf(file))).status, 415, 'no other route takes a form')
})

t.test('an S3 store that fails is a 503, and loses nothing', async (t) => {
  const { options, objects } = await startS3(t)
  const plain = await startApp(t, 'sqlite')
  const early = await plain.upload()
  const start = (changes) =>
    startApp(t, 'sqlite', { ...options, database: plain.database, ...changes })
  const api = await start()
  const late = await api.upload()
  t.strictSame([(await api.get(early.path)).text, objects()], [DRAWING, 1], 'older files stay')
  t.match((await plain.get(late.path)).body, { status: 503, detail: '--media' })

  let calls = 0
  const busy = createServer((request, reply) => {
    calls++
    request.resume().on('end', () => reply.writeHead(503).end('<Code>SlowDown</Code>'))
  })
  await once(busy.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => busy.close().closeAllConnections())
  const AWS_ENDPOINT_URL = `http://127.0.0.1:${busy.address().port}`
  const faults = {
    SignatureDoesNotMatch: { env: { ...options.env, AWS_SECRET_ACCESS_KEY: 'wrong' } },
    SlowDown: { env: { ...options.env, AWS_ENDPOINT_URL } },
    NoSuchBucket: { media: 's3://other', env: { ...options.env, MEDIA_MOVED_FROM: options.media } },
  }
  for (const [code, changes] of Object.entries(faults)) {
    const broken = await start(changes)
    t.equal((await broken.post('/api/media', fileForm())).status, 503)
    t.equal((await broken.get(late.path)).status, 503)
    await broken.app.close()
    t.match(broken.log(), code)
  }
  t.ok(calls >= 6, 'what may pass is tried again')
  t.strictSame(await api.all('/api/media'), [late, early])
})

onBothEngines(t, 'a database remembers where its objects are', async (t, engine) => {
  const { options, objects } = await startS3(t)
  const mistyped = await startApp(t, engine, { ...options, media: 's3://blgo' })
  t.equal((await mistyped.post('/api/media', fileForm())).status, 503)
  const start = (media, MEDIA_MOVED_FROM) =>
    startApp(t, engine, {
      database: mistyped.database,
      media,
      env: { ...options.env, MEDIA_MOVED_FROM },
    })
  const first = await start('s3://blog/first')
  await first.delete(`/api/media/${(await first.upload()).id}`)
  await until(async () => (await rowsIn(first, 'postern_blobs')) === 0)

  const old = await start('s3://blog/old')
  const { path } = await old.upload(PDF, 'a.pdf')
  t.equal((await (await start('s3://blog//old/')).get(path)).status, 200)
  const refusal = /keeps its files in s3:..blog.old, but --media names s3:..blog.new; .*MOVED_FROM/
  await t.rejects(start('s3://blog/new'), refusal)
  await t.rejects(start('s3://blog/new', 's3://blog/first'), refusal)
  t.equal((await first.post('/api/media', fileForm())).status, 503, 'nor may one that is running')

  await start('s3://blog/new', 's3://blog/old')
  const moved = await start('s3://blog/new')
  t.match((await old.get(path)).body, { status: 503, detail: 'another S3 location' })
  t.match((await moved.get(path)).body, { status: 503, detail: 'lacks the bytes' }, 'not copied')
  await moved.app.close()
  t.match(moved.log(), 'The s3 store lacks the object')
  t.equal(objects(), 1)
})

t.test('the address of a bucket', async (t) => {
  const keys = { AWS_ACCESS_KEY_ID: 'a', AWS_SECRET_ACCESS_KEY: 'b' }
  const urlOf = (location, env) => bucketAt(location, { ...keys, ...env }).url
  t.equal(urlOf('s3://blog'), 'https://blog.s3.us-east-1.amazonaws.com/')
  t.equal(
    urlOf('s3://my.blog/a b/c/', { AWS_REGION: 'eu-west-1' }),
    'https://s3.eu-west-1.amazonaws.com/my.blog/a%20b/c/',
  )
  t.throws(() => bucketAt('s3://blog', {}), /needs AWS_ACCESS_KEY_ID/)
  t.throws(() => urlOf('s3://blog', { AWS_ENDPOINT_URL: 'minio:9000' }), /AWS_ENDPOINT_URL must/)
})
