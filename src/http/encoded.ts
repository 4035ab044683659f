import type { FastifyReply } from 'fastify'
import { toUtf8 } from '../text/utf8.js'

declare module 'fastify' {
  interface FastifyReply {
    /** A long payload in UTF-8, so that its digest, the cache and the socket share one encoding. */
    posternEncoded: { of: unknown; bytes: Buffer } | null
  }
}

/** Smaller buffers are slices of a shared pool, which one survivor would keep alive whole. */
export const OWN_BUFFER_BYTES = 4096

/** Sends a text that is in UTF-8 already. It is tagged, cached and compressed as a string is. */
export function sendEncoded(reply: FastifyReply, type: string, bytes: Buffer): void {
  const isLong = bytes.length >= OWN_BUFFER_BYTES
  if (isLong) reply.posternEncoded = { of: bytes, bytes }
  void reply.type(`${type}; charset=utf-8`).send(isLong ? bytes : bytes.toString())
}

/** The payload if it is text: a short one as it is, and a long one as bytes. */
export function textOf(reply: FastifyReply, payload: unknown): string | Buffer | undefined {
  const known = reply.posternEncoded
  if (known !== null && known.of === payload) return known.bytes
  if (typeof payload !== 'string') return undefined
  if (payload.length < OWN_BUFFER_BYTES) return payload
  const bytes = toUtf8(payload)
  reply.posternEncoded = { of: payload, bytes }
  return bytes
}
