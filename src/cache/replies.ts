import type { FastifyReply, HookHandlerDoneFunction, onErrorHookHandler } from 'fastify'
import { LRUCache } from 'lru-cache'
import { AppError, unavailable } from '../base/errors.js'
import type { Compressible } from '../http/compression.js'
import { OWN_BUFFER_BYTES, textOf } from '../http/encoded.js'
import { isUnchanged } from '../http/etag.js'
import type { Hook, SendHook } from '../http/fastify.js'
import { queryStart } from '../http/validation/query.js'
import { Freshness, type Sources } from './freshness.js'
import { createKeys } from './keys.js'
import { ANY_COMMIT, userTopic, type Topic } from './topics.js'

interface Entry {
  headers: Record<string, string>
  /** Of a reply that is too large only the headers are kept, which is enough for a 304. */
  content: Compressible | undefined
  length: number
  bytes: number
  topics: Topic[]
  madeAt: number
}

interface Waiting {
  reply: FastifyReply
  done: HookHandlerDoneFunction
}

/** A reply that is being made, and the requests for the same that had arrived before it began. */
interface Miss {
  key: string
  madeAt: number
  topics: Topic[]
  followers: Waiting[]
  /** Those who have waited with it for the database are not made to wait as long again. */
  outage?: Error
}

declare module 'fastify' {
  interface FastifyRequest {
    cacheMiss: Miss | null
  }
}

const KEPT_HEADERS = ['content-type', 'cache-control', 'etag', 'next-cursor', 'link', 'total-count']

// The headers, and the bookkeeping around them.
const ENTRY_BYTES = 600

const REFUSALS_REMEMBERED = 256

function sizeCalculation({ content, bytes, topics }: Entry, key: string): number {
  const kept = content === undefined ? 0 : bytes + (content.copiedBytes ?? 0)
  return ENTRY_BYTES + key.length * 2 + topics.length * 8 + kept
}

/** What a reply takes in memory. V8 keeps a text that is not ASCII in two bytes a character. */
function bytesOf(body: string | Buffer): number {
  return Buffer.byteLength(body) === body.length ? body.length : 2 * body.length
}

/** Sends the entry or the error or, without either, lets the request go on to its handler. */
function resume({ reply, done }: Waiting, outcome?: Entry | Error): void {
  try {
    if (outcome === undefined || outcome instanceof Error) {
      done(outcome)
      return
    }
    reply.cachedContent = outcome.content ?? { body: '', length: outcome.length }
    void reply.headers(outcome.headers).send(reply.cachedContent.body)
  } catch (error) {
    // Requests are resumed in a loop, and the fault of one must not strand the others.
    void reply.send(error)
  }
}

interface ReplyCache {
  serve: Hook
  fail: onErrorHookHandler
  keep: SendHook
}

/**
 * Keeps serialised replies, for each caller apart. Every request first learns what has been
 * committed, so a reply is given again only if nothing that it depends on has changed.
 */
export function replyCache(maxBytes: number, sources: Sources): ReplyCache {
  const freshness = new Freshness(sources)
  const keyOf = createKeys()
  const largest = maxBytes / 8
  const refused = new Set<string>()
  const entries = new LRUCache<string, Entry>({ maxSize: maxBytes, sizeCalculation })

  function topicsOf({ objectVersion, request }: FastifyReply, { topics }: Miss): Topic[] {
    const isOneRow = objectVersion !== '' && topics.length === 1 && queryStart(request.url) === 0
    if (topics.length === 0 || (sources.cautious && !isOneRow)) return [ANY_COMMIT]
    // What a user may see can change with their account.
    const { userId } = request.caller
    return userId === null ? topics : [...topics, userTopic(userId)]
  }

  /**
   * A full cache takes a long reply only when it is soon asked for again. Buffers are freed late, so
   * a walk through an archive would otherwise keep several cachefuls of garbage.
   */
  function admits({ key, followers }: Miss, { length }: string | Buffer): boolean {
    const hasRoom = entries.calculatedSize + 2 * length < maxBytes
    if (hasRoom || length < OWN_BUFFER_BYTES || length > largest) return true
    if (followers.length > 0 || entries.has(key) || refused.delete(key)) return true
    if (refused.size === REFUSALS_REMEMBERED) refused.clear()
    refused.add(key)
    return false
  }

  function remember(reply: FastifyReply, body: string | Buffer, miss: Miss): Entry {
    const { key, madeAt } = miss
    const headers: Entry['headers'] = {}
    for (const name of KEPT_HEADERS) {
      const value = reply.getHeader(name)
      if (typeof value === 'string') headers[name] = value
    }
    const { length } = body
    const bytes = bytesOf(body)
    const content: Compressible = { body, length }
    const entry = { headers, content, length, bytes, topics: topicsOf(reply, miss), madeAt }
    // A slow reply must not take the place of one that was begun after it.
    if ((entries.peek(key)?.madeAt ?? 0) > madeAt) return entry

    const fits = sizeCalculation(entry, key) <= largest
    entries.set(key, fits ? entry : { ...entry, content: undefined })
    content.onCopied = () => {
      if (entries.peek(key)?.content === content) entries.set(key, { ...entry })
    }
    return entry
  }

  function answer(asked: Waiting[]): void {
    const misses = new Map<string, Miss>()
    const leaders = []
    for (const one of asked) {
      const { request } = one.reply
      const key = keyOf(request)
      const entry = entries.get(key)
      const serves =
        entry !== undefined &&
        freshness.holds(entry.topics, entry.madeAt) &&
        (entry.content !== undefined || isUnchanged(request, entry.headers.etag))
      if (serves) resume(one, entry)
      else if (misses.has(key)) misses.get(key)?.followers.push(one)
      else {
        request.cacheMiss = { key, madeAt: freshness.moment, topics: [], followers: [] }
        misses.set(key, request.cacheMiss)
        leaders.push(one)
      }
    }
    for (const leader of leaders) resume(leader)
  }

  // Requests share one question to the database, but only one that is asked after they arrived.
  let waiting: Waiting[] = []
  let asking = false

  async function answerWaiting(): Promise<void> {
    const asked = waiting
    waiting = []
    try {
      await freshness.update()
      answer(asked)
    } catch (error) {
      for (const { done } of asked) done(error as Error)
    }
    asking = waiting.length > 0
    if (asking) setImmediate(() => void answerWaiting())
  }

  return {
    serve(_request, reply, done) {
      waiting.push({ reply, done })
      if (!asking) setImmediate(() => void answerWaiting())
      asking = true
    },

    fail({ cacheMiss }, _reply, error, done) {
      if (cacheMiss !== null && error instanceof AppError && error.kind === 'unavailable') {
        cacheMiss.outage = unavailable(error.message)
      }
      done()
    },

    keep(request, reply, payload, done) {
      const miss = request.cacheMiss
      if (miss === null) {
        done(null, payload)
        return
      }
      request.cacheMiss = null
      const body = reply.statusCode === 200 ? textOf(reply, payload) : undefined
      const entry =
        body !== undefined && admits(miss, body) ? remember(reply, body, miss) : undefined
      for (const follower of miss.followers) resume(follower, entry ?? miss.outage)
      reply.cachedContent = entry?.content ?? null
      done(null, reply.cachedContent?.body ?? payload)
    },
  }
}
