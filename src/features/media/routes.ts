import { Type } from '@sinclair/typebox'
import { expectedBy, IfMatch, versioned } from '../../http/etag.js'
import type { Plugin } from '../../http/fastify.js'
import { creationCursor, pageRequest, sendPage } from '../../http/paging.js'
import { forThoseWhoMay } from '../../http/rights.js'
import { IdParams, Ref, Reply } from '../../http/schema.js'
import { presentMedia } from './mapping.js'
import { DeleteMediaQuery, Media, MediaQuery, UpdateMediaRequest } from './schemas.js'
import type { MediaService } from './service.js'

const tags = ['Media']
const config = { access: forThoseWhoMay('upload') }
const params = IdParams('file')
const description = 'An author finds only their own files.'

export function mediaRoutes(media: MediaService): Plugin {
  return async (app) => {
    app.get(
      '/api/media',
      {
        config,
        schema: {
          operationId: 'listMedia',
          tags,
          summary: 'List files',
          description,
          querystring: MediaQuery,
          response: { 200: Reply('A page of files, newest first.', Type.Array(Ref(Media))) },
        },
      },
      async (request, reply) => {
        const { caller, query } = request
        const filter = { userId: query.user_id?.toLowerCase(), unused: query.unused }
        const page = await media.list(caller, filter, pageRequest(query))
        await sendPage(reply, page, (file) => presentMedia(file, request), creationCursor)
      },
    )

    app.get(
      '/api/media/:id',
      {
        config,
        schema: {
          operationId: 'getMedia',
          tags,
          summary: 'Get what is known of a file',
          description,
          params,
          response: { 200: Reply('The file.', Ref(Media)) },
        },
      },
      async (request, reply) =>
        presentMedia(versioned(reply, await media.get(request.caller, request.params.id)), request),
    )

    app.patch(
      '/api/media/:id',
      {
        config,
        schema: {
          operationId: 'updateMedia',
          tags,
          summary: "Change a file's alternative text",
          description,
          params,
          headers: IfMatch,
          body: Ref(UpdateMediaRequest),
          response: { 200: Reply('The changed file.', Ref(Media)) },
        },
      },
      async (request, reply) => {
        const { caller, params, body } = request
        const file = await media.update(caller, params.id, body, expectedBy(request))
        return presentMedia(versioned(reply, file), request)
      },
    )

    app.delete(
      '/api/media/:id',
      {
        config: { ...config, refusals: { 409: 'The file is in use, and `force` is not set.' } },
        schema: {
          operationId: 'deleteMedia',
          tags,
          summary: 'Delete a file for good',
          description,
          params,
          querystring: DeleteMediaQuery,
          headers: IfMatch,
          response: { 200: Reply('The deleted file.', Ref(Media)) },
        },
      },
      async (request, reply) => {
        const { caller, params, query } = request
        const file = await media.remove(
          caller,
          params.id,
          expectedBy(request),
          query.force === true,
        )
        return presentMedia(versioned(reply, file), request)
      },
    )
  }
}
