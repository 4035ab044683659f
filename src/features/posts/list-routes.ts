import { Type } from '@sinclair/typebox'
import type { FastifyReply } from 'fastify'
import type { Clock } from '../../base/clock.js'
import { emptyPage, type Page } from '../../base/page.js'
import {
  dependsOn,
  dependsOnIncluded,
  postsSeenBy,
  PUBLIC_POSTS,
  userTopic,
} from '../../cache/topics.js'
import { anyone } from '../../http/access.js'
import { hostOf } from '../../http/base-url.js'
import { writeNameCursor } from '../../http/cursor.js'
import type { Plugin } from '../../http/fastify.js'
import { linkFiles } from '../../http/file-links.js'
import { namePageRequest, pageRequest, sendPage } from '../../http/paging.js'
import { Ref, Reply } from '../../http/schema.js'
import { nameKey } from '../../text/fold.js'
import { UserParams } from '../users/index.js'
import type { Site } from './addresses.js'
import { postCursor, presentPost, readFilter } from './mapping.js'
import type { ExpandedPost } from './model.js'
import { Post, PostListQuery, Tag, TagQuery } from './schemas.js'
import type { PostService } from './service.js'

const config = { access: anyone, cache: 'shared' } as const
const showingFiles = { ...config, variesBy: hostOf }
const tags = ['Posts']
const response = { 200: Reply('A page of posts, newest first.', Type.Array(Ref(Post))) }

export function postListRoutes(posts: PostService, clock: Clock, site: Site): Plugin {
  async function sendPosts(reply: FastifyReply, page: Page<ExpandedPost>): Promise<void> {
    dependsOn(reply, postsSeenBy(reply.request.caller))
    dependsOnIncluded(reply, page.items)
    await linkFiles(reply, { html: page.items })
    const now = clock()
    await sendPage(reply, page, (post) => presentPost(post, now, site), postCursor)
  }

  return async (app) => {
    app.get(
      '/api/posts',
      {
        config: showingFiles,
        schema: {
          operationId: 'listPosts',
          tags,
          summary: 'List or search posts',
          querystring: PostListQuery,
          response,
        },
      },
      async ({ caller, query }, reply) =>
        sendPosts(
          reply,
          await posts.list(caller, readFilter(query), pageRequest(query), query.include),
        ),
    )

    app.get(
      '/api/users/:id/posts',
      {
        config: showingFiles,
        preHandler: app.loadUser,
        schema: {
          operationId: 'listUserPosts',
          tags,
          summary: "List a user's posts",
          params: UserParams,
          querystring: PostListQuery,
          response,
        },
      },
      async ({ caller, user, query }, reply) => {
        const filter = readFilter(query)
        filter.userId ??= user.id
        const page =
          filter.userId === user.id
            ? await posts.list(caller, filter, pageRequest(query), query.include)
            : emptyPage<ExpandedPost>()
        dependsOn(reply, userTopic(user.id))
        await sendPosts(reply, page)
      },
    )

    app.get(
      '/api/tags',
      {
        config,
        schema: {
          operationId: 'listTags',
          tags,
          summary: 'List the tags of public posts',
          querystring: TagQuery,
          response: { 200: Reply('A page of tags, by name.', Type.Array(Ref(Tag))) },
        },
      },
      async ({ query }, reply) => {
        dependsOn(reply, PUBLIC_POSTS)
        await sendPage(
          reply,
          await posts.listTags(namePageRequest(query)),
          (tag): Tag => ({ name: tag.name, post_count: tag.postCount }),
          (tag) => writeNameCursor(nameKey(tag.name)),
        )
      },
    )
  }
}
