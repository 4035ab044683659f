import { Type } from '@sinclair/typebox'
import type { Clock } from '../../base/clock.js'
import { isUuid, parseId } from '../../base/entity.js'
import { AppError, invalid } from '../../base/errors.js'
import {
  dependsOn,
  dependsOnIncluded,
  POST_ORDER,
  postsSeenBy,
  postTopic,
  PUBLIC_POSTS,
} from '../../cache/topics.js'
import { anyone } from '../../http/access.js'
import { hostOf } from '../../http/base-url.js'
import { writeNameCursor } from '../../http/cursor.js'
import { versioned } from '../../http/etag.js'
import type { Plugin } from '../../http/fastify.js'
import { linkFiles } from '../../http/file-links.js'
import { namePageRequest, pageRequest, sendPage } from '../../http/paging.js'
import { forThoseWhoMay } from '../../http/rights.js'
import { Ref, Reply } from '../../http/schema.js'
import { postCursor, type Site } from '../posts/index.js'
import { sendArticle } from './send-article.js'
import { presentSummary, readSelection } from './mapping.js'
import { ArchiveMonth, ArchiveQuery, Article, ArticleParams, MONTH } from './schemas.js'
import { PostSummary, RenderedText, RenderRequest, SummaryQuery } from './schemas.js'
import type { ReadingService } from './service.js'

const config = { access: anyone, cache: 'shared' } as const
const showingFiles = { ...config, variesBy: hostOf }
const tags = ['Reading']

export function readingRoutes(reading: ReadingService, clock: Clock, site: Site): Plugin {
  return async (app) => {
    app.get(
      '/api/summaries',
      {
        config: showingFiles,
        schema: {
          operationId: 'listSummaries',
          tags,
          summary: 'List posts without their bodies',
          description: 'With a `cursor`, `offset` is ignored.',
          querystring: SummaryQuery,
          response: { 200: Reply('A page of summaries.', Type.Array(Ref(PostSummary))) },
        },
      },
      async ({ caller, query }, reply) => {
        const selection = readSelection(query, site.calendar)
        const { limit, after } = pageRequest(query)
        const offset = after === undefined ? (query.offset ?? 0) : 0
        const page = await reading.list(caller, selection, { limit, after, offset })
        if (query.count) reply.header('total-count', String(await reading.count(caller, selection)))
        dependsOn(reply, postsSeenBy(caller))
        dependsOnIncluded(reply, page.items)
        await linkFiles(reply, { cards: page.items })
        const now = clock()
        await sendPage(reply, page, (post) => presentSummary(post, now, site), postCursor)
      },
    )

    app.get(
      '/api/articles/:slug',
      {
        config: showingFiles,
        schema: {
          operationId: 'getArticle',
          tags,
          summary: "Get all that a post's page shows",
          description:
            'An id wins over a slug. The reply has the present slug, so redirect where that differs. A draft or a scheduled post is found only by its author, editors and admins.',
          params: ArticleParams,
          response: { 200: Reply('The post, rendered.', Ref(Article)) },
        },
      },
      async ({ caller, params }, reply) => {
        const article = await reading.findArticle(caller, params.slug)
        if (article === undefined) throw new AppError('not-found', 'No post has this slug or id')
        const { previous, next, slug } = article
        for (const post of [article, previous, next]) if (post) dependsOn(reply, postTopic(post.id))
        // Any post can come to take a former slug, or to have the id that a slug looks like.
        const isOwnName = isUuid(params.slug)
          ? parseId(params.slug) === article.id
          : params.slug === slug
        dependsOn(reply, isOwnName ? POST_ORDER : postsSeenBy(caller))
        dependsOnIncluded(reply, [article])
        return sendArticle(reply, versioned(reply, article), clock(), site)
      },
    )

    app.get(
      '/api/archive',
      {
        config,
        schema: {
          operationId: 'listArchive',
          tags,
          summary: 'List the months that have public posts',
          querystring: ArchiveQuery,
          response: {
            200: Reply('A page of months, newest first.', Type.Array(Ref(ArchiveMonth))),
          },
        },
      },
      async ({ query }, reply) => {
        dependsOn(reply, PUBLIC_POSTS)
        const page = namePageRequest(query)
        if (page.after !== undefined && !MONTH.test(page.after)) {
          throw invalid({
            cursor: ["cursor must be the Next-Cursor header of this list's previous page"],
          })
        }
        const filter = {
          userId: query.user_id?.toLowerCase(),
          tags: query.tag === undefined ? [] : [query.tag],
        }
        await sendPage(
          reply,
          await reading.listMonths(filter, page),
          ({ month, postCount }): ArchiveMonth => ({ month, post_count: postCount }),
          ({ month }) => writeNameCursor(month),
        )
      },
    )

    app.post(
      '/api/render',
      {
        config: { access: forThoseWhoMay('write posts'), cache: 'never' },
        schema: {
          operationId: 'renderText',
          tags,
          summary: 'Render a text, for a preview',
          body: Ref(RenderRequest),
          response: { 200: Reply('The text, rendered. Nothing is stored.', Ref(RenderedText)) },
        },
      },
      async ({ body }, reply) => {
        const { format = 'markdown', contents } = body
        const { html, toc } = await reading.render({ format, body: contents, summary: null })
        const rendered = { html, toc }
        await linkFiles(reply, { html: [rendered] })
        return rendered
      },
    )
  }
}
