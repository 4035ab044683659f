// The rebuild hook of docs/changes.md, as it stands there but for its two ports.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import t from 'tap'
import { scratchFolder } from '../support/app.js'
import { freePort } from '../support/postgres.js'
import { startServer } from '../support/process.js'
import { until } from '../support/until.js'
import { sampleIn } from '../support/samples.js'

const sample = (language) => sampleIn('changes.md', 'Rebuild a static site', language)

t.test('the documented hook builds a site once for a burst of changes', async (t) => {
  const [serve, curl] = sample('sh').trim().split('\n')
  const flags = serve.replace(/^postern serve /, '').split(' ')
  const api = await startServer(t, flags, { env: { ADMIN_TOKEN: undefined } })
  const port = await freePort()
  const here = (text) => text.replace('4000', port).replace('http://127.0.0.1:3000', api.url)
  const { stdout } = await promisify(execFile)('sh', ['-c', here(curl)], {
    env: { PATH: process.env.PATH },
  })
  const { id, secret } = JSON.parse(stdout)

  const cwd = scratchFolder(t)
  symlinkSync(
    fileURLToPath(new URL('../../node_modules', import.meta.url)),
    join(cwd, 'node_modules'),
  )
  writeFileSync(
    join(cwd, 'package.json'),
    JSON.stringify({ scripts: { build: 'echo built >> log' } }),
  )
  writeFileSync(join(cwd, 'receiver.mjs'), here(sample('js')))
  const env = {
    PATH: process.env.PATH,
    HOME: cwd,
    SECRET: secret,
    npm_config_update_notifier: 'false',
  }
  const receiver = spawn(process.execPath, ['receiver.mjs'], { cwd, env, stdio: 'inherit' })
  const ended = once(receiver, 'exit')
  t.teardown(() => (receiver.kill(), ended))
  const unsigned = () => fetch(`http://localhost:${port}/`, { method: 'POST', body: '{}' })
  await until(() => unsigned().catch(() => false))
  t.equal((await unsigned()).status, 401)

  await Promise.all([api.article(), api.article(), api.article({ status: 'draft' })])
  const deliveries = () => api.all(`/api/webhooks/${id}/deliveries`)
  await until(async () => (await deliveries()).length > 0)
  t.strictSame(
    (await deliveries()).map(({ status, count }) => [status, count]),
    [[204, 2]],
  )
  const log = join(cwd, 'log')
  await until(() => existsSync(log) && readFileSync(log, 'utf8') !== '')
  t.equal(readFileSync(log, 'utf8'), 'built\n')
})
