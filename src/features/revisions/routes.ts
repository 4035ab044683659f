import { Type } from '@sinclair/typebox'
import type { Clock } from '../../base/clock.js'
import { writeCursor } from '../../http/cursor.js'
import { expectedBy, IfMatch, versioned } from '../../http/etag.js'
import type { Plugin } from '../../http/fastify.js'
import { pageRequest, sendPage } from '../../http/paging.js'
import { mayDo } from '../../http/rights.js'
import { Ref, Reply } from '../../http/schema.js'
import { formatTime } from '../../text/time.js'
import { PostParams, PostSchemas, presentPost, type Site } from '../posts/index.js'
import { contentOf, type RevisionSummary } from './model.js'
import { PostRevision, PostRevisionSummary, RevisionParams, RevisionQuery } from './schemas.js'
import type { RevisionService } from './service.js'

const tags = ['Revisions']
const config = { access: mayDo('change post', (request) => request.post) }

function present(revision: RevisionSummary): PostRevisionSummary {
  return {
    id: revision.id,
    post_id: revision.postId,
    user_id: revision.userId,
    created_at: formatTime(revision.createdAt),
    title: revision.title,
  }
}

export function revisionRoutes(revisions: RevisionService, clock: Clock, site: Site): Plugin {
  return async (app) => {
    app.addTag('Revisions', "Earlier versions of a post's content.")
    for (const schema of [PostRevisionSummary, PostRevision]) app.addSchema(schema)

    app.get(
      '/api/posts/:id/revisions',
      {
        config,
        preHandler: app.loadPost,
        schema: {
          operationId: 'listRevisions',
          tags,
          summary: "List a post's earlier versions",
          description: 'At most 100 are kept, and always the first.',
          params: PostParams,
          querystring: RevisionQuery,
          response: {
            200: Reply('A page of revisions, newest first.', Type.Array(Ref(PostRevisionSummary))),
          },
        },
      },
      async ({ post, query }, reply) => {
        const page = await revisions.list(post.id, pageRequest(query))
        await sendPage(reply, page, present, ({ createdAt, id }) =>
          writeCursor({ at: createdAt, id }),
        )
      },
    )

    app.get(
      '/api/posts/:id/revisions/:revision_id',
      {
        config,
        preHandler: app.loadPost,
        schema: {
          operationId: 'getRevision',
          tags,
          summary: 'Get an earlier version',
          params: RevisionParams,
          response: { 200: Reply('The revision.', Ref(PostRevision)) },
        },
      },
      async ({ post, params }) => {
        const revision = await revisions.get(post.id, params.revision_id)
        return { ...present(revision), ...contentOf(revision) }
      },
    )

    app.post(
      '/api/posts/:id/revisions/:revision_id/restore',
      {
        config,
        preHandler: app.loadPost,
        schema: {
          operationId: 'restoreRevision',
          tags,
          summary: "Bring back an earlier version's content",
          description:
            "The status, slug and date stay as they are. What is replaced becomes a revision. `If-Match` names the post's version.",
          params: RevisionParams,
          headers: IfMatch,
          response: { 200: Reply('The changed post.', Ref(PostSchemas.Post)) },
        },
      },
      async (request, reply) => {
        const { caller, post, params } = request
        const expected = expectedBy(request)
        const changed = await revisions.restore(caller, post.id, params.revision_id, expected)
        return presentPost(versioned(reply, changed), clock(), site)
      },
    )
  }
}
