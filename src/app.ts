import Fastify, { type FastifyInstance } from 'fastify'
import { SECOND } from './base/clock.js'
import { MEBIBYTE } from './base/limits.js'
import { replyCache } from './cache/replies.js'
import { followLog } from './changes/follow.js'
import type { Environment } from './config/environment.js'
import type { Settings } from './config/schema.js'
import { resolveSettings } from './config/settings.js'
import { changeRoutes } from './features/changes/index.js'
import { commentsPlugin } from './features/comments/index.js'
import { deskRoutes } from './features/desk/index.js'
import { feedRoutes } from './features/feed/index.js'
import { mediaPlugin } from './features/media/index.js'
import {
  createRegistry,
  healthRoutes,
  metricsRoutes,
  requestMetrics,
} from './features/operations/index.js'
import { passwordLinkRoutes } from './features/password-links/index.js'
import { postsPlugin } from './features/posts/index.js'
import { previewRoutes } from './features/previews/index.js'
import { readingPlugin } from './features/reading/index.js'
import { redirectRoutes } from './features/redirects/index.js'
import { revisionRoutes } from './features/revisions/index.js'
import { rehearse, searchPlugin } from './features/search/index.js'
import { sessionRoutes, tokenPattern } from './features/sessions/index.js'
import { siteRoutes } from './features/site/index.js'
import { sitemapRoutes } from './features/sitemap/index.js'
import { tokenRoutes } from './features/tokens/index.js'
import { trashRoutes } from './features/trash/index.js'
import { usersPlugin } from './features/users/index.js'
import { webhookRoutes } from './features/webhooks/index.js'
import { jsonBodies } from './http/body.js'
import { Deferred } from './http/deferred.js'
import { openApiDocument } from './http/docs/document.js'
import { docsPage } from './http/docs/page.js'
import { docsRoutes } from './http/docs/routes.js'
import { answerPreflight, createStamp } from './http/headers.js'
import { localModeGuard } from './http/local-mode.js'
import type { LogStream } from './http/log/buffer.js'
import { logHook } from './http/log/hook.js'
import { createLog } from './http/log/log.js'
import { precedence } from './http/precedence.js'
import { problems } from './http/problems/plugin.js'
import { problemRoutes } from './http/problems/routes.js'
import { rateLimit } from './http/rate-limit.js'
import { routeHooks } from './http/route-hooks.js'
import { serverOptions } from './http/server.js'
import { gracefulShutdown } from './http/shutdown.js'
import { typedMeta } from './meta/index.js'
import { chores } from './setup/chores.js'
import { addDemoContent } from './setup/demo.js'
import { checkDatabaseMode, checkMode } from './setup/local-mode.js'
import {
  chooseModules,
  subscribersOf,
  type Module,
  type ModuleLoaders,
  type Replacements,
} from './setup/modules.js'
import { createServices, type ServiceReplacements } from './setup/services.js'
import { recordShaping } from './setup/shaping.js'
import { createWritePath } from './setup/write-path.js'
import type { Database } from './storage/database.js'
import { migrate } from './storage/migrate.js'
import { coreScope } from './storage/migrations/index.js'
import { handlesOn, openDatabase } from './storage/open.js'

/** One line each. A module's code is loaded only when it is turned on. */
export const BUILT_IN_MODULES: ModuleLoaders = {
  commutes: () => import('./modules/commutes/index.js'),
  ninjas: () => import('./modules/ninjas/index.js'),
}

export interface AppOptions
  extends Partial<Omit<Settings, 'modules'>>, Replacements, ServiceReplacements {
  /** Built-in modules by name, and modules of your own. */
  modules?: readonly (string | Module)[]
  /** Where settings that are not given here are looked up: `process.env` unless given. */
  env?: Environment
  /** Standard output unless given. */
  logStream?: LogStream
}

declare module 'fastify' {
  interface FastifyInstance {
    settings: Settings
    database: Database
  }
}

/** Builds the whole service, not yet listening. `close` releases its database. */
export async function buildApp(options: AppOptions = {}): Promise<FastifyInstance> {
  const { env = process.env, clock = Date.now, logStream = process.stdout } = options
  const named = options.modules?.filter((module) => typeof module === 'string')
  const own = options.modules?.filter((module) => typeof module !== 'string') ?? []
  const settings = resolveSettings({ ...options, modules: named }, env)
  checkMode(settings, env)
  const meta = await typedMeta(settings)
  const modules = await chooseModules(BUILT_IN_MODULES, settings.modules, own)

  const local = settings.adminToken === undefined
  const secrets = tokenPattern(settings.adminToken)
  const log = createLog({ format: settings.logFormat, stream: logStream, clock, secrets })
  const https = settings.publicUrl?.startsWith('https:') ?? false
  const stamp = createStamp({ corsOrigins: settings.corsOrigin, local, https })
  const registry = createRegistry()
  const deferred = new Deferred()

  const app = Fastify(serverOptions(settings, log, stamp, deferred))
  const { shared, own: database } = handlesOn(await openDatabase(settings.database))
  app.addHook('onClose', () => database.close())
  app.decorate('settings', settings)
  app.decorate('database', shared)
  app.decorate('publicUrl', settings.publicUrl ?? '')

  try {
    await migrate(database, [coreScope, ...modules])
    await checkDatabaseMode(settings, database)
    const onFault = (error: unknown): void => log.fault(error, 'background')
    await recordShaping(database, settings)
    const { repositories } = options
    const subscribers = subscribersOf(modules, { database: app.database, clock })
    const path = createWritePath({
      database,
      clock,
      onFault,
      shaping: settings,
      hasTrash: settings.trashDays > 0,
      media: { location: settings.media, env },
      subscribers,
      repositories,
    })
    app.addHook('onClose', () => path.close())
    if (settings.demo) await addDemoContent(path)
    const services = createServices({ database, clock, settings, meta, onFault }, path, options)
    const { users, sessions, posts, comments, reading, site } = services
    app.decorate('postern', { users, posts, comments })

    // Every request passes through these, in this order.
    await app.register(logHook, { log })
    await app.register(requestMetrics, { registry })
    app.addHook('onRequest', (request, reply, done) => {
      stamp(request, reply)
      done()
    })
    await app.register(gracefulShutdown)
    if (local) await app.register(localModeGuard, { corsOrigins: settings.corsOrigin })
    app.addHook('onRequest', answerPreflight)
    await app.register(problems, { log })
    await app.register(jsonBodies)

    // Swagger UI's routes are not ours to give a rule, so they come before the hooks that demand one.
    await app.register(openApiDocument, { components: meta.components })
    await app.register(docsPage)
    await app.register(routeHooks, {
      identities: sessions,
      limit: settings.rateLimit > 0 ? rateLimit(settings.rateLimit, clock) : undefined,
      cache:
        settings.replyCache > 0
          ? replyCache(settings.replyCache * MEBIBYTE, {
              clock,
              follow: followLog(database),
              nextDue: (now) => posts.nextDue(now),
              cautious: repositories !== undefined,
            })
          : undefined,
    })

    const ours = precedence()
    await app.register(ours.noting)
    const { signup, unknownUserStatus, guestComments } = settings
    await app.register(usersPlugin, { users, openSignup: signup === 'open', unknownUserStatus })
    await app.register(postsPlugin, { posts, clock, site })
    await app.register(feedRoutes(services.feed))
    await app.register(commentsPlugin, { comments, guestComments })
    await app.register(readingPlugin, { reading, clock, site })
    await app.register(searchPlugin, { search: services.search, clock, site })
    await app.register(redirectRoutes(services.redirects))
    await app.register(sitemapRoutes(services.sitemap))
    await app.register(mediaPlugin, {
      media: services.media,
      maxBytes: settings.mediaMax * MEBIBYTE,
      patienceMs: settings.requestTimeout * SECOND,
    })
    await app.register(previewRoutes(services.previews, clock, site))
    await app.register(revisionRoutes(services.revisions, clock, site))
    await app.register(trashRoutes(services.trash, clock, site))
    await app.register(sessionRoutes(sessions))
    await app.register(passwordLinkRoutes(services.passwordLinks))
    await app.register(tokenRoutes(services.tokens))
    await app.register(changeRoutes(services.history, services.streams, sessions))
    await app.register(webhookRoutes(services.webhooks))
    await app.register(siteRoutes(settings, meta.schemas))
    if (!settings.noAdmin) await app.register(deskRoutes)
    ours.giveWay()
    for (const module of modules) {
      await app.register(
        await module.create({ database: app.database, clock, env, replacements: options }),
      )
    }

    const opening = rehearse({ search: services.search, reading, deferred })
    await app.register(chores, { list: services.chores, opening, onFault })

    app.addTag('Service', 'Health, metrics, and what describes the API.')
    await app.register(
      healthRoutes(() => Promise.all([database.revision(), database.checkWriter?.()])),
    )
    await app.register(metricsRoutes(registry))
    await app.register(problemRoutes)
    await app.register(docsRoutes)
    return await app
  } catch (error) {
    await app.close().catch(() => undefined)
    throw error
  }
}
