import { once } from 'node:events'
import { connect } from 'node:net'

const HEAD_END = '\r\n\r\n'

/** Resolves with the last byte of the next reply, and the time at which that came. */
function nextReply(socket) {
  return new Promise((resolve, reject) => {
    let bytes = Buffer.alloc(0)
    const onClose = () => reject(socket.errored ?? new Error('The server closed the connection'))
    function onData(chunk) {
      const ended = performance.now()
      bytes = Buffer.concat([bytes, chunk])
      const headEnd = bytes.indexOf(HEAD_END)
      if (headEnd === -1) return
      const head = bytes.toString('latin1', 0, headEnd)
      const body = bytes.subarray(headEnd + HEAD_END.length)
      const length = /^content-length: (\d+)/im.exec(head)?.[1]
      if (length === undefined) return reject(new Error(`A reply has no length: ${head}`))
      if (body.length < Number(length)) return
      socket.off('data', onData).off('close', onClose)
      resolve({ ended, status: head.split(' ', 2)[1], body })
    }
    if (socket.destroyed) onClose()
    else socket.on('data', onData).on('close', onClose)
  })
}

/**
 * Opens a connection for `work`, which gets a function that times a GET of JSON: from the first byte
 * sent to the last received, as wrk does. Node's own client would add most of a millisecond.
 */
export async function withStopwatch(url, work) {
  const { host, hostname, port } = new URL(url)
  const socket = connect({ host: hostname, port, noDelay: true })
  await once(socket, 'connect')
  // The reply that is awaited reports it.
  socket.on('error', () => {})

  async function timed(path) {
    const reply = nextReply(socket)
    const began = performance.now()
    socket.write(`GET ${path} HTTP/1.1\r\nHost: ${host}${HEAD_END}`)
    const { ended, status, body } = await reply
    if (status !== '200') throw new Error(`${path} gave ${status}: ${body}`)
    return { ms: ended - began, json: JSON.parse(body) }
  }
  return work(timed).finally(() => socket.destroy())
}
