import type { Clock } from '../base/clock.js'
import { MEBIBYTE } from '../base/limits.js'
import { trimLog } from '../changes/log.js'
import type { Settings } from '../config/schema.js'
import {
  createHistory,
  createStreams,
  type History,
  type Streams,
} from '../features/changes/index.js'
import { commentRepository, createCommentService } from '../features/comments/index.js'
import type { CommentService } from '../features/comments/index.js'
import { createFeed, type FeedWriter } from '../features/feed/index.js'
import { createMediaService, type MediaService } from '../features/media/index.js'
import {
  createPasswordLinkService,
  endLinks,
  sweepLinks,
} from '../features/password-links/index.js'
import type { PasswordLinkService } from '../features/password-links/index.js'
import { createPostService, createRenditions, createSite } from '../features/posts/index.js'
import { postRepository, type PostService, type Site } from '../features/posts/index.js'
import {
  createPreviewService,
  sweepPreviews,
  type PreviewService,
} from '../features/previews/index.js'
import { createReadingService, type ReadingService } from '../features/reading/index.js'
import { createRedirectService, type RedirectService } from '../features/redirects/index.js'
import { createRevisionService, type RevisionService } from '../features/revisions/index.js'
import { createSearchService, type SearchService } from '../features/search/index.js'
import { createSessionService, sessionRepository } from '../features/sessions/index.js'
import type { SessionRepository, SessionService } from '../features/sessions/index.js'
import { createSitemap, type Sitemap } from '../features/sitemap/index.js'
import { createTokenService, endTokens, holderOfNamed } from '../features/tokens/index.js'
import { sweepTokens, type TokenService } from '../features/tokens/index.js'
import { createTrashService, type TrashService } from '../features/trash/index.js'
import { createPasswords, createUserService, userRepository } from '../features/users/index.js'
import type { Passwords, UserService } from '../features/users/index.js'
import { createWebhookService, resolveBySystem } from '../features/webhooks/index.js'
import type { ResolveHost, WebhookService } from '../features/webhooks/index.js'
import type { TypedMeta } from '../meta/index.js'
import type { Database } from '../storage/database.js'
import { emptyPendingLists } from '../storage/search/pending.js'
import type { Chore } from './chores.js'
import type { ReplacedRepositories, WritePath } from './write-path.js'

export interface ServiceReplacements {
  /** Methods to use in place of the SQL repositories' own. */
  repositories?: ReplacedRepositories & { sessions?: Partial<SessionRepository> }
  passwords?: Passwords
  /** Looks up the hosts of webhooks, in place of the system. */
  resolveHost?: ResolveHost
}

export interface Services {
  users: UserService
  sessions: SessionService
  tokens: TokenService
  passwordLinks: PasswordLinkService
  posts: PostService
  previews: PreviewService
  revisions: RevisionService
  trash: TrashService
  comments: CommentService
  media: MediaService
  reading: ReadingService
  search: SearchService
  redirects: RedirectService
  feed: FeedWriter
  sitemap: Sitemap
  history: History
  streams: Streams
  webhooks: WebhookService
  site: Site
  chores: Chore[]
}

interface Basics {
  database: Database
  clock: Clock
  settings: Settings
  meta: TypedMeta
  onFault: (error: unknown) => void
}

/** Wires the services by hand. They are shared for the life of the app. */
export function createServices(
  { database, clock, settings, meta, onFault }: Basics,
  { writer, stores, files, blobs, removals, renderer, keeper, merger }: WritePath,
  {
    repositories = {},
    passwords = createPasswords(),
    resolveHost = resolveBySystem,
  }: ServiceReplacements,
): Services {
  const stored = {
    users: { ...userRepository, ...repositories.users },
    sessions: { ...sessionRepository, ...repositories.sessions },
    posts: { ...postRepository, ...repositories.posts },
    comments: { ...commentRepository, ...repositories.comments },
  }
  const site = createSite(settings)
  const renditions = createRenditions(database, keeper)
  const shared = { database, clock, writer, removals, renderer, renditions }

  const sessions = createSessionService({
    ...shared,
    repository: stored.sessions,
    users: stored.users,
    passwords,
    adminToken: settings.adminToken,
    holderOfNamed,
  })
  const users = createUserService({
    ...shared,
    store: stores.user,
    repository: stored.users,
    passwords,
    signIns: sessions,
    endLinks,
    endTokens,
    signupRole: settings.signupRole,
    checkMeta: meta.checks.user,
  })
  const passwordLinks = createPasswordLinkService({
    ...shared,
    store: stores.user,
    users: stored.users,
    sessions,
    passwords,
  })
  const posts = createPostService({
    ...shared,
    store: stores.post,
    repository: stored.posts,
    users,
    checkMeta: meta.checks.post,
    countComments: (postIds) => stored.comments.countApproved(database, postIds),
  })
  const comments = createCommentService({
    ...shared,
    store: stores.comment,
    repository: stored.comments,
    posts,
    users,
  })
  const reading = createReadingService({ ...shared, calendar: site.calendar })
  const search = createSearchService({ ...shared, keeper, reading })
  const trash = createTrashService({
    ...shared,
    stores,
    posts: stored.posts,
    days: settings.trashDays,
  })
  const quotaBytes = settings.mediaQuota * MEBIBYTE
  const media = createMediaService({ ...shared, store: stores.media, files, blobs, quotaBytes })
  const history = createHistory(database, clock)
  const hosts = settings.webhookHosts
  const webhooks = createWebhookService({
    ...shared,
    history,
    sessions,
    hosts,
    resolveHost,
    onFault,
  })

  return {
    users,
    sessions,
    tokens: createTokenService({ ...shared, users: stored.users, sessions }),
    passwordLinks,
    posts,
    previews: createPreviewService({ ...shared, posts: stored.posts, reading, sessions }),
    revisions: createRevisionService(database, posts),
    trash,
    comments,
    media,
    reading,
    search,
    redirects: createRedirectService(database, clock, site),
    feed: createFeed({ database, posts, site, siteTitle: settings.siteTitle }),
    sitemap: createSitemap(database, clock, site),
    history,
    streams: createStreams({ history, clock, most: settings.streamLimit, onFault }),
    webhooks,
    site,
    chores: [
      () => removals.resumeAny(database),
      () => renditions.refresh(),
      () => search.reindex().finally(() => merger.wake()),
      () => emptyPendingLists(database),
      () => trash.tidy(),
      () => media.tidy(),
      () => blobs.sweep(),
      () => history.tidy(),
      () => webhooks.watch(),
      ...[trimLog, sweepTokens, sweepLinks, sweepPreviews].map(
        (sweep) => () => sweep(database, clock()),
      ),
    ],
  }
}
