import { Type } from '@sinclair/typebox'
import type { FastifyContextConfig, FastifyRequest } from 'fastify'
import { isAdmin } from '../../base/caller.js'
import { dependsOn, USERS, userTopic } from '../../cache/topics.js'
import { adminOnly, anyone, inPerson } from '../../http/access.js'
import { expectedBy, IfMatch, versioned } from '../../http/etag.js'
import type { Hook, Plugin, UncheckedBody } from '../../http/fastify.js'
import { created, IdempotencyKey, retryOf } from '../../http/idempotency.js'
import { pathId } from '../../http/load.js'
import { sentMeta } from '../../http/mapping.js'
import { creationCursor, pageRequest, sendPage } from '../../http/paging.js'
import { mayDo } from '../../http/rights.js'
import { IdParams, Ref, Reply } from '../../http/schema.js'
import { presentAccount, presentUser, readUser } from './mapping.js'
import type { UserInput } from './model.js'
import {
  DeleteUserQuery,
  UpdateUserRequest,
  User,
  UserQuery,
  UserUpsertRequest,
} from './schemas.js'
import type { UserService } from './service.js'

const theUser = inPerson(mayDo('change user', (request) => request.user))

export const UserParams = IdParams('user')

const tags = ['Users']
const NAME_TAKEN = { 409: 'Another user has this name.' }

/** What the rules beyond the schema look at. An unchecked body would hide its `meta`. */
const reviewed = (request: FastifyRequest, body: UncheckedBody): UserInput =>
  readUser({
    password: body.password,
    current_password: body.current_password,
    meta: sentMeta(request),
  })

const CHANGES = [
  ['PUT', 'replaceUser', 'Replace a user', UserUpsertRequest],
  ['PATCH', 'updateUser', 'Change a user', UpdateUserRequest],
] as const

export function userRoutes(users: UserService, loadUser: Hook, openSignup: boolean): Plugin {
  const changing: FastifyContextConfig = {
    access: theUser,
    refusals: NAME_TAKEN,
    review: (request, body) =>
      users.updateFaults(request.caller, pathId(request).toLowerCase(), reviewed(request, body)),
  }

  return async (app) => {
    app.get(
      '/api/users',
      {
        config: { access: anyone, cache: 'shared' },
        schema: {
          operationId: 'listUsers',
          tags,
          summary: 'List users',
          querystring: UserQuery,
          response: { 200: Reply('A page of users, oldest first.', Type.Array(Ref(User))) },
        },
      },
      async ({ caller, query }, reply) => {
        dependsOn(reply, USERS)
        await sendPage(
          reply,
          await users.list(query, pageRequest(query)),
          (user) => presentAccount(user, caller),
          creationCursor,
        )
      },
    )

    app.post(
      '/api/users',
      {
        config: {
          access: inPerson(openSignup ? anyone : adminOnly),
          refusals: NAME_TAKEN,
          review: async (request, body) =>
            users.creationFaults(reviewed(request, body), openSignup && !isAdmin(request.caller)),
        },
        schema: {
          operationId: 'createUser',
          tags,
          summary: 'Create a user',
          description: 'With `--signup open`, anyone may create a user who has a password.',
          headers: IdempotencyKey,
          body: Ref(UserUpsertRequest),
          response: { 201: Reply('The new user.', Ref(User)) },
        },
      },
      async (request, reply) => {
        const input = { ...readUser(request.body), name: request.body.name }
        const user = await users.create(request.caller, input, retryOf(request))
        const account = created(reply, '/api/users', user)
        // Whoever signs up is that user.
        return { ...presentUser(account), role: account.role }
      },
    )

    app.get(
      '/api/users/:id',
      {
        config: { access: anyone, cache: 'shared' },
        preHandler: loadUser,
        schema: {
          operationId: 'getUser',
          tags,
          summary: 'Get a user',
          params: UserParams,
          response: { 200: Reply('The user.', Ref(User)) },
        },
      },
      ({ caller, user }, reply) => {
        dependsOn(reply, userTopic(user.id))
        return presentAccount(versioned(reply, user), caller)
      },
    )

    for (const [method, operationId, summary, body] of CHANGES) {
      app.route({
        method,
        url: '/api/users/:id',
        config: changing,
        preHandler: loadUser,
        schema: {
          operationId,
          tags,
          summary,
          description:
            "A new password ends the user's other sessions and password links, and also their named tokens if an admin sets it.",
          params: UserParams,
          headers: IfMatch,
          body: Ref(body),
          response: { 200: Reply('The changed user.', Ref(User)) },
        },
        async handler(request, reply) {
          const { caller, user, body } = request
          const changed = await users.update(caller, user.id, readUser(body), expectedBy(request))
          return presentAccount(versioned(reply, changed), caller)
        },
      })
    }

    app.delete(
      '/api/users/:id',
      {
        config: { access: theUser },
        preHandler: loadUser,
        schema: {
          operationId: 'deleteUser',
          tags,
          summary: 'Delete a user',
          description:
            'Their comments, sessions and tokens go too, and their posts go to `posts_to` or else to the trash. Deleting your own account needs a sign-in from the last ten minutes, and leaves nothing in the trash.',
          params: UserParams,
          querystring: DeleteUserQuery,
          headers: IfMatch,
          response: { 200: Reply('The deleted user.', Ref(User)) },
        },
      },
      async (request, reply) => {
        const user = await users.remove(
          request.caller,
          request.user.id,
          expectedBy(request),
          request.query.posts_to?.toLowerCase(),
        )
        return presentAccount(versioned(reply, user), request.caller)
      },
    )
  }
}
