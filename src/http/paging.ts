import { Type } from '@sinclair/typebox'
import type { FastifyReply } from 'fastify'
import type { Entity } from '../base/entity.js'
import { LIMITS } from '../base/limits.js'
import type { Page, PageRequest } from '../base/page.js'
import { inTurn } from '../base/turns.js'
import { readCursor, readNameCursor, writeCursor } from './cursor.js'
import { parseQuery, queryStart, type Shape } from './validation/query.js'

const CURSOR = 'The `Next-Cursor` header of the page before.'

/** The query keys of a list that is ordered by time. */
export const PageQuery = {
  limit: Type.Optional(
    Type.Integer({
      minimum: 1,
      maximum: LIMITS.pageItems,
      default: LIMITS.defaultPageItems,
      description: 'The most items in a page. A page also ends once it passes 4 MiB.',
    }),
  ),
  cursor: Type.Optional(Type.String({ format: 'cursor', description: CURSOR })),
}

/** The query keys of a list that is ordered by name. */
export const NamePageQuery = {
  ...PageQuery,
  cursor: Type.Optional(Type.String({ format: 'name-cursor', description: CURSOR })),
}

export function pageRequest(query: { limit?: number; cursor?: string }): PageRequest {
  return {
    limit: query.limit ?? LIMITS.defaultPageItems,
    after: query.cursor === undefined ? undefined : readCursor(query.cursor),
  }
}

export function namePageRequest(query: { limit?: number; cursor?: string }): PageRequest<string> {
  return {
    limit: query.limit ?? LIMITS.defaultPageItems,
    after: query.cursor === undefined ? undefined : readNameCursor(query.cursor),
  }
}

export function creationCursor({ createdAt, id }: Pick<Entity, 'createdAt' | 'id'>): string {
  return writeCursor({ at: createdAt, id })
}

/** The URL of this request with another cursor. It is built anew, so that it is always escaped. */
function nextUrl({ request, server }: FastifyReply, cursor: string): string {
  const params = request.params as Record<string, string>
  const path = (request.routeOptions.url ?? '').replace(/:(\w+)/g, (_, name: string) =>
    encodeURIComponent(params[name] ?? ''),
  )
  // The defaults that validation filled in stay out of it.
  const sent = parseQuery(request.url.slice(queryStart(request.url) || request.url.length))
  const schema = request.routeOptions.schema?.querystring as { properties?: Record<string, Shape> }
  const query = new URLSearchParams()
  for (const [key, value] of Object.entries(request.query as Record<string, string | string[]>)) {
    const repeated = schema.properties?.[key]?.['x-repeated']
    if (key in sent) for (const each of repeated ? value : [String(value)]) query.append(key, each)
  }
  query.set('cursor', cursor)
  return `${server.publicUrl}${path}?${query.toString()}`
}

export function linkNext(reply: FastifyReply, cursor: string): void {
  reply.header('next-cursor', cursor).header('link', `<${nextUrl(reply, cursor)}>; rel="next"`)
}

function textLength(items: object[]): number {
  let length = 0
  for (const item of items as Record<string, unknown>[]) {
    for (const name in item) {
      const value = item[name]
      if (typeof value === 'string') length += value.length
    }
  }
  return length
}

/** A page with more text than this is written an item at a time, and others go in between. */
const MOST_AT_ONCE = 300_000

function inOnePiece(reply: FastifyReply, items: object[]): string | undefined {
  if (textLength(items) > MOST_AT_ONCE) return undefined
  const json = reply.serialize(items) as string
  // No UTF-16 unit takes more than three bytes.
  const fits = json.length * 3 <= LIMITS.pageBytes || Buffer.byteLength(json) <= LIMITS.pageBytes
  return fits ? json : undefined
}

/** The items that it takes to pass the size of a page, as JSON, and how many they are. */
async function inPieces(reply: FastifyReply, items: object[]): Promise<[string, number]> {
  const parts: string[] = []
  let bytes = 1
  for (const item of items) {
    if (bytes > LIMITS.pageBytes) break
    await inTurn(() => {
      const json = reply.serialize([item]) as string
      bytes += Buffer.byteLength(json) - 1
      parts.push(json.slice(1, -1))
    })
  }
  return [`[${await inTurn(() => parts.join())}]`, parts.length]
}

/** Sends a page as a plain array, with the way to the next one in its headers. */
export async function sendPage<Item>(
  reply: FastifyReply,
  page: Page<Item>,
  present: (item: Item) => object,
  cursorOf: (item: Item) => string,
): Promise<void> {
  const items = page.items.map(present)
  const whole = inOnePiece(reply, items)
  const [json, count] = whole === undefined ? await inPieces(reply, items) : [whole, items.length]
  const last = page.items[count - 1]
  const isWhole = count === items.length
  if (page.next && isWhole) linkNext(reply, writeCursor(page.next))
  else if (last !== undefined && (page.more || !isWhole)) linkNext(reply, cursorOf(last))
  const send = (): void => void reply.type('application/json; charset=utf-8').send(json)
  if (whole === undefined) await inTurn(send)
  else send()
}
