import { once } from 'node:events'
import { get } from 'node:http'
import { until } from '../../support/until.js'

export { until }

/** Gives a function that reads all that is new since its last call, by following the cursor. */
export function follower(client, query = '', cursor = undefined) {
  return async function more() {
    const changes = []
    for (;;) {
      const reply = await client.get(`/api/changes?${query}${cursor ? `&cursor=${cursor}` : ''}`)
      if (reply.status !== 200) throw new Error(reply.text)
      cursor = more.cursor = reply.headers['next-cursor']
      if (reply.body.length === 0) return changes
      changes.push(...reply.body)
    }
  }
}

export const told = (changes) => changes.map(({ resource, action }) => `${resource} ${action}`)

/** Opens a stream over real HTTP, and reads it as a browser would. */
export async function listen(t, base, query = '', headers = {}) {
  const request = get(`${base}/api/changes/stream?${query}`, { headers, agent: false })
  t.teardown(() => request.destroy())
  const [reply] = await once(request, 'response')
  const stream = { reply, status: reply.statusCode, changes: [], text: '', ended: false }
  let rest = ''
  reply.setEncoding('utf8').on('data', (text) => {
    if (stream.ended) return
    stream.text += text
    const blocks = (rest + text).split('\n\n')
    rest = blocks.pop()
    for (const block of blocks) {
      stream.lastId = /^id: (.*)$/m.exec(block)?.[1] ?? stream.lastId
      const data = /^data: (.*)$/m.exec(block)?.[1]
      if (data) stream.changes.push(JSON.parse(data))
    }
  })
  reply.on('error', () => {}).on('close', () => (stream.ended = true))
  stream.hangUp = () => ((stream.ended = true), request.destroy())
  await until(() => stream.lastId || stream.ended)
  return stream
}

export const serve = (api) => api.app.listen({ host: '127.0.0.1', port: 0 })
