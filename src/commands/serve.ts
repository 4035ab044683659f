import { lookup } from 'node:dns/promises'
import type { AddressInfo } from 'node:net'
import type { FastifyInstance } from 'fastify'
import { buildApp } from '../app.js'
import { SECOND } from '../base/clock.js'
import { codeOf, messageOf, UsageError } from '../base/errors.js'
import { readEnvironment } from '../config/environment.js'
import { resolveSettings } from '../config/settings.js'
import { boundGarbage, favourEventLoop, spareCompiler } from './runtime.js'
import type { Flags } from './settings.js'

const REASONS: Record<string, string> = {
  EADDRINUSE: 'the port is in use; choose another with --port',
  EACCES: 'this user may not use that port; choose another with --port',
  EADDRNOTAVAIL: 'it is not an address of this machine',
  ENOTFOUND: 'the host name is unknown',
  EAI_AGAIN: 'the host name could not be looked up',
}

async function listen(app: FastifyInstance): Promise<string> {
  const { host, port } = app.settings
  const shown = host.includes(':') ? `[${host}]` : host
  try {
    // Given `localhost`, Fastify may open a second server, which shutdown would not wait for.
    await app.listen({ host: (await lookup(host)).address, port })
  } catch (error) {
    await app.close()
    const reason = REASONS[codeOf(error)] ?? messageOf(error)
    throw new UsageError(`Cannot listen on ${shown}:${port}: ${reason}.`)
  }
  return `http://${shown}:${(app.server.address() as AddressInfo).port}`
}

/** Repeats are ignored: a terminal and npm both pass on one Ctrl-C, and closing has a deadline. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve())
  })
}

export async function serve(flags: Flags): Promise<void> {
  boundGarbage()
  spareCompiler()
  await favourEventLoop()
  const env = readEnvironment()
  const settings = resolveSettings(flags, env)
  // `--trust-proxy false` leaves the setting unset, and `buildApp` would then read its variable.
  const app = await buildApp({ ...settings, trustProxy: settings.trustProxy ?? 'false', env })
  const stopped = stopSignal()
  const address = await listen(app)

  const { adminToken, publicUrl, logFormat, noAdmin } = app.settings
  const lines = [
    `Postern is listening on ${address}`,
    `The docs are at ${publicUrl ?? address}/docs`,
  ]
  if (!noAdmin) lines.push(`The writing desk is at ${publicUrl ?? address}/admin`)
  if (adminToken === undefined) {
    lines.push('Local mode: everything is allowed without a token. Set ADMIN_TOKEN to go public.')
  }
  for (const msg of lines) {
    console.log(logFormat === 'json' ? JSON.stringify({ level: 30, time: Date.now(), msg }) : msg)
  }

  await stopped
  await app.close()
  // A database that has gone silent never closes its end of a socket, which would keep us alive.
  setTimeout(() => process.exit(), 2 * SECOND).unref()
}
