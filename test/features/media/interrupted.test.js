import { readdirSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { sql } from '../../../src/index.js'
import { openDatabase } from '../../../src/storage/open.js'
import { openWire } from '../../operations/wire.js'
import { ADMIN_TOKEN, freshDatabase, scratchFolder, startApp } from '../../support/app.js'
import { fileForm } from '../../support/forms.js'
import { startServer } from '../../support/process.js'
import { rowsIn } from '../../support/rows.js'
import { until } from '../../support/until.js'
import { pdfOf } from './samples.js'
import { inEveryStore } from './stores.js'

const MEBIBYTE = 1024 * 1024

t.test('uploads over a real connection', async (t) => {
  const api = await startApp(t, 'sqlite', { requestTimeout: 1, mediaMax: 1 })
  const url = await api.app.listen({ host: '127.0.0.1', port: 0 })
  const form = fileForm(pdfOf(70_000), 'a.pdf')
  async function begin(framing = `content-length: ${form.length}`) {
    const wire = await openWire(t, url)
    const head = [
      ...['POST /api/media HTTP/1.1', 'host: localhost', 'connection: close', framing],
      ...[`authorization: Bearer ${ADMIN_TOKEN}`, `content-type: ${form.type}`, '\r\n'],
    ]
    await wire.send(head.join('\r\n'))
    return wire
  }

  const [slow, stalled, abandoned] = [await begin(), await begin(), await begin()]
  await Promise.all([stalled, abandoned].map((wire) => wire.send(form.subarray(0, 30_000))))
  for (let at = 0; at < form.length; at += 2000) {
    await slow.send(form.subarray(at, at + 2000))
    await sleep(100)
    abandoned.socket.destroy()
  }
  t.equal((await slow.reply()).status, 201, 'one that keeps coming outlasts the time-out')
  t.equal((await stalled.reply()).status, 408, 'one that stalls does not')

  const long = fileForm(pdfOf(2 * MEBIBYTE), 'a.pdf').subarray(0, -100)
  const endless = await begin('transfer-encoding: chunked')
  await endless.send(Buffer.concat([Buffer.from(`${long.length.toString(16)}\r\n`), long]))
  t.equal((await endless.reply()).status, 413, 'one of no stated length is refused before its end')
  t.equal((await (await begin('content-length: 99000000')).reply()).status, 413, 'or at once')

  t.equal(await rowsIn(api, 'postern_blobs'), 1)
  await api.app.close()
  t.notMatch(api.log(), / 500 |Error/)
})

const UNCLAIMED = sql('select count(*) as count from postern_blobs where media_id is null')

inEveryStore(t, 'kill -9 during uploads', async (t, { engine, options, s3, left }) => {
  const database = await freshDatabase(t, engine)
  const TMPDIR = scratchFolder(t)
  const flags = ['--database', database, '--media', options.media ?? 'database']
  const server = await startServer(t, flags, { env: { ...options.env, TMPDIR } })
  const watcher = await openDatabase(database)
  t.teardown(() => watcher.close())
  const unclaimed = async () => (await watcher.one(UNCLAIMED, {})).count

  const file = pdfOf(3 * MEBIBYTE)
  const acknowledged = []
  const uploading = Array.from({ length: 4 }, async () => {
    for (let count = 0; count < 20; count++) acknowledged.push(await server.upload(file, 'a.pdf'))
  }).map((work) => work.catch(() => {}))
  // It is frozen first, so that it is sure to die with a file half stored.
  await until(async () => {
    if (acknowledged.length === 0) return false
    server.child.kill('SIGSTOP')
    await sleep(50)
    return (await unclaimed()) > 0 || !server.child.kill('SIGCONT')
  })
  await server.stop('SIGKILL')
  await Promise.all(uploading)
  t.ok((await unclaimed()) > 0, 'the crash has left something')
  t.strictSame(readdirSync(TMPDIR), [], 'but no temporary file')

  const api = await startApp(t, engine, { ...options, database })
  await until(async () => (await unclaimed()) === 0)
  const listed = await api.all('/api/media')
  for (const { path } of [...acknowledged, ...listed])
    t.ok((await api.get(path)).bytes.equals(file))
  t.equal(await left(api), listed.length * (s3 ? 2 : 13), 'only whole files are left')
})
