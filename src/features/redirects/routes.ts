import { Type, type Static } from '@sinclair/typebox'
import { LIMITS } from '../../base/limits.js'
import { dependsOn, PUBLIC_POSTS } from '../../cache/topics.js'
import { anyone } from '../../http/access.js'
import { writeNameCursor } from '../../http/cursor.js'
import type { Plugin } from '../../http/fastify.js'
import { NamePageQuery, namePageRequest, sendPage } from '../../http/paging.js'
import { Exact, Ref, Reply, Uuid } from '../../http/schema.js'
import { PostSchemas } from '../posts/index.js'
import type { RedirectService } from './service.js'

type Redirect = Static<typeof Redirect>
const Redirect = Type.Object(
  {
    from: Type.String({ description: 'A former path on the site, percent-encoded.' }),
    to: Type.String({ description: "The post's present path." }),
    post_id: Uuid("The post's id."),
  },
  {
    $id: 'postern.Redirect',
    description: 'A path that a public post used to have.',
    examples: [
      { from: '/posts/hello', to: '/posts/hello-world', post_id: PostSchemas.POST_EXAMPLE.id },
    ],
  },
)

const RedirectQuery = Exact({
  from: Type.Optional(
    Type.String({
      maxLength: 2 * LIMITS.address,
      description:
        'Only this path. Letter case, percent-encoding and a trailing slash do not count.',
    }),
  ),
  ...NamePageQuery,
})

export function redirectRoutes(redirects: RedirectService): Plugin {
  return async (app) => {
    app.addSchema(Redirect)

    app.get(
      '/api/redirects',
      {
        config: { access: anyone, cache: 'shared' },
        schema: {
          operationId: 'listRedirects',
          tags: ['Reading'],
          summary: 'List the former paths of public posts',
          querystring: RedirectQuery,
          response: { 200: Reply('A page of redirects.', Type.Array(Ref(Redirect))) },
        },
      },
      async ({ query }, reply) => {
        dependsOn(reply, PUBLIC_POSTS)
        await sendPage(
          reply,
          await redirects.list(query.from, namePageRequest(query)),
          ({ from, to, postId }): Redirect => ({ from, to, post_id: postId }),
          ({ key }) => writeNameCursor(key),
        )
      },
    )
  }
}
