import type { FastifyBaseLogger, FastifyReply, FastifyRequest } from 'fastify'
import { pino } from 'pino'
import type { Clock } from '../../base/clock.js'
import { formatTime } from '../../text/time.js'
import { LineBuffer, type LogStream } from './buffer.js'
import { createLogger } from './logger.js'
import { describeError, escapeControls, maskUrl, type SecretPattern } from './mask.js'

export interface Log {
  request(request: FastifyRequest, reply: FastifyReply): void
  /** Bytes that were refused without becoming a request. */
  unreadable(status: number, requestId: string): void
  /** Written in every format. */
  fault(error: unknown, requestId: string): void
  flush(): void
  /** For `app.log` and `request.log`. */
  logger: FastifyBaseLogger
}

export interface LogOptions {
  format: 'line' | 'json' | 'off'
  stream: LogStream
  clock: Clock
  secrets: SecretPattern
}

const PREFIX = '[MiddlewareAndValidationLogger]'

type Entries = Omit<Log, 'logger'>

function lineLog(lines: LineBuffer, { format, clock, secrets }: LogOptions): Entries {
  // Most lines begin and end as the one before, and each further piece is work when they are joined.
  let last = { method: '', time: NaN, start: '', end: '' }
  const write = (method: string, url: string): void => {
    if (format === 'off') return
    const time = clock()
    if (time !== last.time || method !== last.method) {
      const [start, end] = [
        [PREFIX, method, '| '].join(' '),
        [' | ', formatTime(time), '\n'].join(''),
      ]
      last = { method, time, start, end }
    }
    lines.write(last.start + maskUrl(url, secrets) + last.end)
  }
  return {
    request: ({ method, url }) => write(method, url),
    unreadable: () => write('-', '-'),
    fault(error, requestId) {
      // As JSON, so that a message that quotes a request stays on its line.
      const fault = escapeControls(JSON.stringify(describeError(error, secrets)))
      lines.write(`[Fault] ${requestId} | ${formatTime(clock())} | ${fault}\n`)
    },
    flush: () => lines.flush(),
  }
}

function jsonLog(lines: LineBuffer, { clock, secrets }: LogOptions): Entries {
  const logger = pino(
    { timestamp: () => `,"time":${clock()}`, serializers: { err: (err: unknown) => err } },
    lines,
  )
  return {
    request({ id, method, url }, { raw }) {
      const began = performance.now()
      const write = (): void => {
        raw.off('finish', write).off('close', write)
        const duration = Math.round((performance.now() - began) * 1000) / 1000
        const status = raw.headersSent ? raw.statusCode : null
        logger.info(
          { request_id: id, method, url: maskUrl(url, secrets), status, duration_ms: duration },
          status === null ? 'request abandoned' : 'request',
        )
      }
      raw.on('finish', write).on('close', write)
    },
    unreadable: (status, id) => logger.info({ request_id: id, status }, 'unreadable request'),
    fault: (error, id) =>
      logger.error({ request_id: id, err: describeError(error, secrets) }, 'fault'),
    flush: () => lines.flush(),
  }
}

export function createLog(options: LogOptions): Log {
  const lines = new LineBuffer(options.stream)
  const entries = options.format === 'json' ? jsonLog(lines, options) : lineLog(lines, options)
  return { ...entries, logger: createLogger(lines, options) }
}
