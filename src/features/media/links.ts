import type { FastifyReply } from 'fastify'
import { alsoDependsOn, mediaTopic, NEW_MEDIA } from '../../cache/topics.js'
import { baseOf } from '../../http/base-url.js'
import type { Card, FileLinks, Marked } from '../../http/file-links.js'
import { fullAddress, pictureAt, withFiles, type Linking } from './markup.js'
import { keysIn } from './paths.js'
import type { MediaService } from './service.js'

function linkCard(card: Card, linking: Linking): void {
  const { cover, author } = card
  if (author?.avatarUrl) {
    card.author = { ...author, avatarUrl: fullAddress(author.avatarUrl, linking.base) }
  }
  if (!cover) return
  const url = fullAddress(cover.url, linking.base)
  const picture = cover.width || cover.height ? undefined : pictureAt(url, linking)
  card.cover = { ...cover, url, ...(picture && { width: picture.width, height: picture.height }) }
}

export function createFileLinks(media: MediaService): FileLinks {
  async function link(
    reply: FastifyReply,
    keys: string[],
    marked: Marked[],
    cards: Card[],
  ): Promise<void> {
    const found = await media.shapesOf(keys)
    for (const { id } of found) alsoDependsOn(reply, mediaTopic(id))
    if (found.length < keys.length) alsoDependsOn(reply, NEW_MEDIA)
    const shapes = new Map(found.map((shape) => [shape.key, shape]))
    const linking = { base: baseOf(reply.request), shapes }
    for (const item of marked) {
      for (const member of ['html', 'summaryHtml'] as const) {
        const html = item[member]
        if (html?.includes('/media/')) item[member] = await withFiles(html, linking)
      }
    }
    for (const card of cards) linkCard(card, linking)
  }

  return (reply, { html: marked = [], cards = [] }) => {
    const texts = []
    for (const { html, summaryHtml } of marked) texts.push(html, summaryHtml)
    for (const { cover, author } of cards) texts.push(cover?.url, author?.avatarUrl)
    const keys = keysIn(...texts)
    return keys.length === 0 ? undefined : link(reply, keys, marked, cards)
  }
}
