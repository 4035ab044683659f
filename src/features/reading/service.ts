import { setImmediate as nextTurn } from 'node:timers/promises'
import { GUEST, type Caller } from '../../base/caller.js'
import type { Clock } from '../../base/clock.js'
import type { Page, PageRequest } from '../../base/page.js'
import type { Rendered, Renderer, Source } from '../../rendering/index.js'
import type { Database } from '../../storage/database.js'
import type { Calendar } from '../../text/calendar.js'
import { isStorable } from '../../text/storable.js'
import { countLongDiscussions } from '../comments/index.js'
import { postRepository, viewerOf, type Rendition, type Renditions } from '../posts/index.js'
import { findArticle } from './articles.js'
import type { Card } from './cards.js'
import type { Article, Month, Selection, Summary } from './model.js'
import { countPosts, findCards, listCards, newestTime, type Reading } from './summaries.js'

interface Dependencies {
  database: Database
  clock: Clock
  calendar: Calendar
  renderer: Renderer
  renditions: Renditions
}

export interface ReadingService {
  list(
    caller: Caller,
    selection: Selection,
    page: PageRequest & { offset: number },
  ): Promise<Page<Summary>>
  count(caller: Caller, selection: Selection): Promise<number>
  /** Those of the posts that the caller may see, in the order of `ids`. */
  findMany(caller: Caller, ids: string[]): Promise<Summary[]>
  /** By a post's id, its slug, or a former slug. */
  findArticle(caller: Caller, name: string): Promise<Article | undefined>
  /** The months that have public posts, newest first, after a month. */
  listMonths(
    filter: Pick<Selection, 'userId' | 'tags'>,
    page: PageRequest<string>,
  ): Promise<Page<Month>>
  render(source: Source): Promise<Rendered>
}

export function createReadingService(dependencies: Dependencies): ReadingService {
  const { database, clock, calendar, renderer, renditions } = dependencies
  const { madeWith } = renditions
  const readingOf = (caller: Caller): Reading => ({ viewer: viewerOf(caller, clock()), madeWith })

  /** Makes what is not stored. Gives nothing if the post has gone from the viewer's sight since. */
  async function renditionOf(card: Card, { viewer }: Reading): Promise<Rendition | undefined> {
    const { id, lacks: format, noteText: text } = card
    const post =
      format !== null && text !== null
        ? { id, format, text, contents: null }
        : await postRepository.find(database, id, viewer)
    return post && (await renditions.of([post]))[0]
  }

  async function completed(cards: Card[], reading: Reading): Promise<Summary[]> {
    await countLongDiscussions(database, cards)
    for (const card of cards) {
      if (card.lacks === null) continue
      const made = await renditionOf(card, reading)
      card.excerpt = made?.excerpt ?? ''
      card.readingMinutes = made?.readingMinutes ?? 1
    }
    return cards
  }

  return {
    async list(caller, selection, page) {
      const reading = readingOf(caller)
      const { items, more } = await listCards(database, reading, selection, page)
      return { items: await completed(items, reading), more }
    },

    count: (caller, selection) => countPosts(database, viewerOf(caller, clock()), selection),

    async findMany(caller, ids) {
      const reading = readingOf(caller)
      return completed(await findCards(database, reading, ids), reading)
    },

    async findArticle(caller, name) {
      const reading = readingOf(caller)
      const article = isStorable(name) ? await findArticle(database, reading, name) : undefined
      if (article) await countLongDiscussions(database, [article])
      if (!article?.lacks) return article
      const made = await renditionOf(article, reading)
      return made && { ...article, ...made, htmlJson: Buffer.from(JSON.stringify(made.html)) }
    },

    async listMonths(filter, { limit, after }) {
      const viewer = viewerOf(GUEST, clock())
      const selection = { ...filter, status: 'published' } as const
      const items: Month[] = []
      let until = after === undefined ? viewer.now : calendar.spanOf(after)[0] - 1
      for (;;) {
        const newest = await newestTime(database, viewer, { ...selection, until })
        if (newest === undefined || items.length === limit) {
          return { items, more: newest !== undefined }
        }
        const month = calendar.dayOf(newest).slice(0, 7)
        const from = Math.min(calendar.spanOf(month)[0], newest)
        const postCount = await countPosts(database, viewer, { ...selection, from, until })
        if (postCount > 0) items.push({ month, postCount })
        until = from - 1
        await nextTurn()
      }
    },

    render: (source) => renderer.post(source),
  }
}
