import { Type } from '@sinclair/typebox'
import { inPerson } from '../../http/access.js'
import { expectedBy, IfMatch, versioned } from '../../http/etag.js'
import type { Plugin } from '../../http/fastify.js'
import { creationCursor, pageRequest, sendPage } from '../../http/paging.js'
import { forThoseWhoMay } from '../../http/rights.js'
import { IdParams, Ref, Reply } from '../../http/schema.js'
import { presentAttempt, presentHook, readHook } from './mapping.js'
import { CreateWebhookRequest, Delivery, ListQuery, NewWebhook } from './schemas.js'
import { UpdateWebhookRequest, Webhook } from './schemas.js'
import type { WebhookService } from './service.js'

const ONE = '/api/webhooks/:id'

const tags = ['Changes']
const params = IdParams('webhook')
const reading = { access: forThoseWhoMay('administer') }
const changing = { access: inPerson(reading.access) }

export function webhookRoutes(webhooks: WebhookService): Plugin {
  return async (app) => {
    for (const schema of [
      Webhook,
      NewWebhook,
      CreateWebhookRequest,
      UpdateWebhookRequest,
      Delivery,
    ]) {
      app.addSchema(schema)
    }
    app.addHook('onClose', () => webhooks.close())

    app.post(
      '/api/webhooks',
      {
        config: { ...changing, cache: 'never', refusals: { 409: 'There are 100 webhooks.' } },
        schema: {
          operationId: 'createWebhook',
          tags,
          summary: 'Create a webhook',
          description:
            'It is sent every change from now on: at least once, in order, and signed as the Standard Webhooks specification says.',
          body: Ref(CreateWebhookRequest),
          response: { 201: Reply('The new webhook.', Ref(NewWebhook)) },
        },
      },
      async ({ caller, body }, reply) => {
        const hook = await webhooks.create(caller, { ...readHook(body), url: body.url })
        reply.code(201).header('location', `${app.publicUrl}/api/webhooks/${hook.id}`)
        return { ...presentHook(hook), secret: hook.secret }
      },
    )

    app.get(
      '/api/webhooks',
      {
        config: reading,
        schema: {
          operationId: 'listWebhooks',
          tags,
          summary: 'List the webhooks',
          querystring: ListQuery,
          response: { 200: Reply('A page of webhooks, oldest first.', Type.Array(Ref(Webhook))) },
        },
      },
      async ({ query }, reply) =>
        await sendPage(reply, await webhooks.list(pageRequest(query)), presentHook, creationCursor),
    )

    app.get(
      ONE,
      {
        config: reading,
        schema: {
          operationId: 'getWebhook',
          tags,
          summary: 'Get a webhook',
          params,
          response: { 200: Reply('The webhook.', Ref(Webhook)) },
        },
      },
      async ({ params }, reply) => presentHook(versioned(reply, await webhooks.find(params.id))),
    )

    app.patch(
      ONE,
      {
        config: changing,
        schema: {
          operationId: 'updateWebhook',
          tags,
          summary: 'Change a webhook, or turn it on or off',
          params,
          headers: IfMatch,
          body: Ref(UpdateWebhookRequest),
          response: { 200: Reply('The changed webhook.', Ref(Webhook)) },
        },
      },
      async (request, reply) => {
        const { caller, params, body } = request
        const hook = await webhooks.update(caller, params.id, readHook(body), expectedBy(request))
        return presentHook(versioned(reply, hook))
      },
    )

    app.delete(
      ONE,
      {
        config: changing,
        schema: {
          operationId: 'deleteWebhook',
          tags,
          summary: 'Delete a webhook',
          params,
          headers: IfMatch,
          response: { 200: Reply('The deleted webhook.', Ref(Webhook)) },
        },
      },
      async (request) => {
        const { caller, params } = request
        return presentHook(await webhooks.remove(caller, params.id, expectedBy(request)))
      },
    )

    app.get(
      `${ONE}/deliveries`,
      {
        config: reading,
        schema: {
          operationId: 'listDeliveries',
          tags,
          summary: "List a webhook's latest 100 attempts",
          params,
          querystring: ListQuery,
          response: { 200: Reply('A page of attempts, newest first.', Type.Array(Ref(Delivery))) },
        },
      },
      async ({ params, query }, reply) => {
        const page = await webhooks.listAttempts(params.id, pageRequest(query))
        await sendPage(reply, page, presentAttempt, creationCursor)
      },
    )

    app.post(
      `${ONE}/test`,
      {
        config: { ...reading, cache: 'never' },
        schema: {
          operationId: 'testWebhook',
          tags,
          summary: 'Send a delivery now',
          description: 'It has no changes, is not retried, and is sent even if the hook is off.',
          params,
          response: { 200: Reply('The attempt, whether or not it succeeded.', Ref(Delivery)) },
        },
      },
      async ({ params }) => presentAttempt(await webhooks.test(params.id)),
    )
  }
}
