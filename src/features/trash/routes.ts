import { Type } from '@sinclair/typebox'
import type { Clock } from '../../base/clock.js'
import { writeCursor } from '../../http/cursor.js'
import { versioned } from '../../http/etag.js'
import type { Plugin } from '../../http/fastify.js'
import { pageRequest, sendPage } from '../../http/paging.js'
import { forThoseWhoMay } from '../../http/rights.js'
import { Ref, Reply } from '../../http/schema.js'
import { formatTime } from '../../text/time.js'
import { PostParams, PostSchemas, presentPost, type Site } from '../posts/index.js'
import type { TrashedPost as Model } from './model.js'
import { RestorePostRequest, TrashedPost, TrashQuery } from './schemas.js'
import type { TrashService } from './service.js'

const tags = ['Trash']
const config = { access: forThoseWhoMay('write posts') }
const OWN = 'An author finds only those of their own posts that they deleted themselves.'

export function trashRoutes(trash: TrashService, clock: Clock, site: Site): Plugin {
  const present = (trashed: Model): TrashedPost => ({
    ...presentPost(trashed.post, trashed.deletedAt, site),
    url: site.urlOf(trashed.post),
    deleted_at: formatTime(trashed.deletedAt),
    deleted_by: trashed.deletedBy,
    expires_at: formatTime(trash.expiryOf(trashed)),
  })

  return async (app) => {
    app.addTag('Trash', 'Deleted posts, until they are restored or expire.')
    for (const schema of [TrashedPost, RestorePostRequest]) app.addSchema(schema)

    app.get(
      '/api/trash',
      {
        config,
        schema: {
          operationId: 'listTrash',
          tags,
          summary: 'List the deleted posts',
          description: OWN,
          querystring: TrashQuery,
          response: {
            200: Reply('A page of posts, the last deleted first.', Type.Array(Ref(TrashedPost))),
          },
        },
      },
      async ({ caller, query }, reply) => {
        const page = await trash.list(caller, pageRequest(query))
        await sendPage(reply, page, present, ({ deletedAt: at, post }) =>
          writeCursor({ at, id: post.id }),
        )
      },
    )

    app.delete(
      '/api/trash/:id',
      {
        config,
        schema: {
          operationId: 'purgePost',
          tags,
          summary: 'Delete a post for good, with its comments and revisions',
          description: OWN,
          params: PostParams,
          response: { 200: Reply('The post that is gone.', Ref(TrashedPost)) },
        },
      },
      async ({ caller, params }) => present(await trash.purge(caller, params.id)),
    )

    app.post(
      '/api/trash/:id/restore',
      {
        config: { ...config, optionalBody: true, refusals: { 409: 'A post with this id exists.' } },
        schema: {
          operationId: 'restorePost',
          tags,
          summary: 'Restore a post, with its comments and revisions',
          description: `A slug that has been taken gets a suffix. A post that was not public, and would be now, returns as a draft. ${OWN}`,
          params: PostParams,
          body: Ref(RestorePostRequest),
          response: { 200: Reply('The post.', Ref(PostSchemas.Post)) },
        },
      },
      async ({ caller, params, body }, reply) => {
        const post = await trash.restore(caller, params.id, body.user_id?.toLowerCase())
        return presentPost(versioned(reply, post), clock(), site)
      },
    )
  }
}
