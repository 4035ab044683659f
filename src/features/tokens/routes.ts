import { Type } from '@sinclair/typebox'
import { inPerson, signedIn } from '../../http/access.js'
import type { Plugin } from '../../http/fastify.js'
import { creationCursor, pageRequest, sendPage } from '../../http/paging.js'
import { IdParams, Ref, Reply } from '../../http/schema.js'
import { formatTime, parseTime } from '../../text/time.js'
import type { NamedToken as Model } from './model.js'
import { CreateTokenRequest, NamedToken, NewNamedToken, TokenQuery } from './schemas.js'
import type { TokenService } from './service.js'

const tags = ['Tokens']
const changing = { access: inPerson(signedIn), cache: 'never' } as const

function present(token: Model): NamedToken {
  return {
    id: token.id,
    user_id: token.userId,
    name: token.name,
    scope: token.scope,
    expires_at: token.expiresAt === null ? null : formatTime(token.expiresAt),
    created_at: formatTime(token.createdAt),
  }
}

export function tokenRoutes(tokens: TokenService): Plugin {
  return async (app) => {
    app.addTag('Tokens', 'Named tokens, for builds and scripts.')
    for (const schema of [NamedToken, NewNamedToken, CreateTokenRequest]) app.addSchema(schema)

    app.post(
      '/api/tokens',
      {
        config: { ...changing, refusals: { 409: 'The user has 100 tokens.' } },
        schema: {
          operationId: 'createToken',
          tags,
          summary: 'Create a named token',
          description:
            "It has its user's present rights, but cannot create, change or delete users, tokens, password links or webhooks.",
          body: Ref(CreateTokenRequest),
          response: { 201: Reply('The new token.', Ref(NewNamedToken)) },
        },
      },
      async ({ caller, body }, reply) => {
        const token = await tokens.create(caller, {
          name: body.name,
          scope: body.scope,
          expiresAt: parseTime(body.expires_at ?? '') ?? null,
          userId: body.user_id?.toLowerCase(),
        })
        reply.code(201).header('location', `${app.publicUrl}/api/tokens/${token.id}`)
        return { ...present(token), token: token.secret }
      },
    )

    app.get(
      '/api/tokens',
      {
        config: { access: signedIn },
        schema: {
          operationId: 'listTokens',
          tags,
          summary: 'List your named tokens',
          description: "The admin token has none of its own, and gets everyone's.",
          querystring: TokenQuery,
          response: {
            200: Reply('A page of tokens that work, oldest first.', Type.Array(Ref(NamedToken))),
          },
        },
      },
      async ({ caller, query }, reply) => {
        const page = await tokens.list(caller, query.user_id?.toLowerCase(), pageRequest(query))
        await sendPage(reply, page, present, creationCursor)
      },
    )

    app.delete(
      '/api/tokens/:id',
      {
        config: changing,
        schema: {
          operationId: 'deleteToken',
          tags,
          summary: 'Revoke a named token',
          description: 'It is found only by its user and by admins.',
          params: IdParams('token'),
          response: { 200: Reply('The token, which works no more.', Ref(NamedToken)) },
        },
      },
      async ({ caller, params }) => present(await tokens.remove(caller, params.id)),
    )
  }
}
