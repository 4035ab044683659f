import { Type } from '@sinclair/typebox'
import type { FastifyContextConfig, FastifyReply } from 'fastify'
import {
  ALL_POSTS,
  COMMENTS,
  commentsTopic,
  dependsOn,
  dependsOnIncluded,
  postTopic,
} from '../../cache/topics.js'
import { anyone, signedIn } from '../../http/access.js'
import { hostOf } from '../../http/base-url.js'
import { expectedBy, IfMatch, versioned } from '../../http/etag.js'
import type { Plugin } from '../../http/fastify.js'
import { linkFiles } from '../../http/file-links.js'
import { created, IdempotencyKey, retryOf } from '../../http/idempotency.js'
import { load, pathId } from '../../http/load.js'
import { creationCursor, pageRequest, sendPage } from '../../http/paging.js'
import { mayDo } from '../../http/rights.js'
import { IdParams, Ref, Reply } from '../../http/schema.js'
import { PostParams } from '../posts/index.js'
import { presentComment, readComment, readOrigin } from './mapping.js'
import { commentNotFound, type ExpandedComment } from './model.js'
import {
  Comment,
  CommentListQuery,
  CommentQuery,
  CreateCommentRequest,
  ReplaceCommentRequest,
  UpdateCommentRequest,
} from './schemas.js'
import type { CommentService } from './service.js'

const writerOrModerator = mayDo('handle comment', (request) => request.comment)

const tags = ['Comments']
const params = IdParams('comment')
const reading = { access: anyone, cache: 'shared', variesBy: hostOf } as const
const Comments = Type.Array(Ref(Comment))

/** The post decides who sees its comments, and they show each other as parents. */
const onPost = (postId: string): number[] => [postTopic(postId), commentsTopic(postId)]

const CHANGES = [
  ['PUT', 'replaceComment', "Replace a comment's text", ReplaceCommentRequest],
  ['PATCH', 'updateComment', 'Change or approve a comment', UpdateCommentRequest],
] as const

export function commentRoutes(comments: CommentService, guestComments: boolean): Plugin {
  const loadComment = load({
    onto: 'comment',
    find: (id, caller) => comments.find(id, caller),
    missing: commentNotFound,
  })

  async function sendComments(
    reply: FastifyReply,
    query: CommentListQuery,
    postId?: string,
  ): Promise<void> {
    const filter = { postId, status: query.status }
    const page = await comments.list(
      reply.request.caller,
      filter,
      pageRequest(query),
      query.include,
    )
    dependsOn(reply, ...(postId === undefined ? [COMMENTS, ALL_POSTS] : onPost(postId)))
    dependsOnIncluded(reply, page.items)
    await linkFiles(reply, { html: page.items })
    await sendPage(reply, page, presentComment, creationCursor)
  }

  const changing: FastifyContextConfig = {
    access: writerOrModerator,
    review: (request, body) =>
      comments.updateFaults(request.caller, pathId(request), readOrigin(body)),
  }

  return async (app) => {
    app.get(
      '/api/posts/:id/comments',
      {
        config: reading,
        preHandler: app.loadPost,
        schema: {
          operationId: 'listPostComments',
          tags,
          summary: "List a post's comments",
          params: PostParams,
          querystring: CommentListQuery,
          response: { 200: Reply('A page of comments, oldest first.', Comments) },
        },
      },
      ({ query, post }, reply) => sendComments(reply, query, post.id),
    )

    app.post(
      '/api/posts/:id/comments',
      {
        config: {
          access: guestComments ? anyone : signedIn,
          review: (request, body) =>
            comments.creationFaults(
              request.caller,
              pathId(request).toLowerCase(),
              readOrigin(body),
            ),
        },
        preHandler: app.loadPost,
        schema: {
          operationId: 'createPostComment',
          tags,
          summary: 'Comment on a post',
          description:
            'With `--guest-comments`, anyone may comment, and is held for approval. Where `comments_open` is false, only those who moderate the post may.',
          params: PostParams,
          headers: IdempotencyKey,
          body: Ref(CreateCommentRequest),
          response: { 201: Reply('The new comment.', Ref(Comment)) },
        },
      },
      async (request, reply) => {
        const input = { ...readComment(request.body), text: request.body.text }
        const comment = await comments.create(
          request.caller,
          request.post.id,
          input,
          retryOf(request),
        )
        return presentComment(created(reply, '/api/comments', comment))
      },
    )

    app.get(
      '/api/comments',
      {
        config: reading,
        schema: {
          operationId: 'listComments',
          tags,
          summary: 'List the comments on all posts',
          querystring: CommentListQuery,
          response: { 200: Reply('A page of comments, newest first.', Comments) },
        },
      },
      ({ query }, reply) => sendComments(reply, query),
    )

    app.get(
      '/api/comments/:id',
      {
        config: reading,
        preHandler: loadComment,
        schema: {
          operationId: 'getComment',
          tags,
          summary: 'Get a comment',
          params,
          querystring: CommentQuery,
          response: { 200: Reply('The comment.', Ref(Comment)) },
        },
      },
      async (request, reply) => {
        const { query } = request
        const comment: ExpandedComment = request.comment
        await comments.expand([comment], query.include)
        dependsOn(reply, ...onPost(comment.postId))
        dependsOnIncluded(reply, [comment])
        await linkFiles(reply, { html: [comment] })
        return presentComment(versioned(reply, comment))
      },
    )

    for (const [method, operationId, summary, body] of CHANGES) {
      app.route({
        method,
        url: '/api/comments/:id',
        config: changing,
        preHandler: loadComment,
        schema: {
          operationId,
          tags,
          summary,
          description: "The writer may change `text`, and the post's author `status`.",
          params,
          headers: IfMatch,
          body: Ref(body),
          response: { 200: Reply('The changed comment.', Ref(Comment)) },
        },
        async handler(request, reply) {
          const { caller, comment, body } = request
          const changed = await comments.update(
            caller,
            comment.id,
            readComment(body),
            expectedBy(request),
          )
          return presentComment(versioned(reply, changed))
        },
      })
    }

    app.delete(
      '/api/comments/:id',
      {
        config: { access: writerOrModerator },
        preHandler: loadComment,
        schema: {
          operationId: 'deleteComment',
          tags,
          summary: 'Delete a comment',
          description: 'Replies to it stay, without a parent.',
          params,
          headers: IfMatch,
          response: { 200: Reply('The deleted comment.', Ref(Comment)) },
        },
      },
      async (request, reply) => {
        const comment = await comments.remove(
          request.caller,
          request.comment.id,
          expectedBy(request),
        )
        return presentComment(versioned(reply, comment))
      },
    )
  }
}
