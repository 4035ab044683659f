import { hash } from 'node:crypto'
import { extname } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { LRUCache } from 'lru-cache'
import { MEBIBYTE } from '../base/limits.js'
import { inTurn } from '../base/turns.js'
import { detached } from '../text/detached.js'
import { termsOfBody } from '../text/search/body.js'
import { within } from './budget.js'
import type { Renderer, RenderSettings } from './model.js'
import { isPlain, isPlainText, plainComment, plainPost } from './plain.js'
import { createPool } from './pool.js'
import type * as Library from './render.js'

// What is longer, or turns out to take more steps, goes to a worker thread.
const INLINE_LENGTH = 32_000
const INLINE_STEPS = 10_000
const INLINE_TERMS_LENGTH = 16_000

const MEMO_BYTES = 4 * MEBIBYTE
const ENTRY_BYTES = 200
// V8 hashes a string of 16,384 characters or more by its length alone.
const LONGEST_KEY = 16_000

// `.ts` when run from the source.
const LIBRARY = new URL(`./render${extname(import.meta.url)}`, import.meta.url)

let loading: Promise<typeof Library> | undefined

/** One parser at a time, since loading each holds the event loop. */
async function load(): Promise<typeof Library> {
  await import('./html/tree.js')
  const library = await import('./render.js')
  await nextTurn()
  return library
}

/** The result, if the work is short enough to be done on this thread. */
async function inline<T>(
  length: number,
  work: (library: typeof Library) => T,
): Promise<T | undefined> {
  if (length > INLINE_LENGTH) return undefined
  const library = await (loading ??= load())
  return inTurn(() => within(INLINE_STEPS, () => work(library)))
}

export function createRenderer(settings: RenderSettings): Renderer {
  const embedHosts = settings.embedHosts.map((host) => host.toLowerCase())
  const pool = createPool<typeof Library>(LIBRARY)
  const comments = new LRUCache<string, string>({
    maxSize: MEMO_BYTES,
    sizeCalculation: (html, key) => 2 * (html.length + key.length) + ENTRY_BYTES,
  })
  return {
    async post({ format, body, summary }) {
      const task = { format, body, summary, embedHosts }
      if (isPlain(task)) return inTurn(() => plainPost(task))
      const length = body.length + (summary?.length ?? 0)
      return (
        (await inline(length, ({ renderPost }) => renderPost(task))) ?? pool.run('renderPost', task)
      )
    },
    terms(body) {
      const length = Math.max(
        body.visible.length,
        (body.contents?.length ?? 0) + (body.text?.length ?? 0),
      )
      return length > INLINE_TERMS_LENGTH
        ? pool.run('termsOfBody', body)
        : inTurn(() => termsOfBody(body))
    },
    many: (posts) => pool.run('digestMany', { posts, embedHosts }),
    async comment(text) {
      if (isPlainText(text)) return plainComment(text)
      const key = text.length > LONGEST_KEY ? `#${hash('sha256', text)}` : `=${text}`
      let html = comments.get(key)
      if (html === undefined) {
        html = await inline(text.length, ({ renderComment }) => renderComment(text))
        html ??= await pool.run('renderComment', text)
        comments.set(detached(key), html)
      }
      return html
    },
    close: () => pool.close(),
  }
}
