/** Sends the TV an order or a file. Rejects with the TV's reason. */
export function post<Answer>(path: string, body: string | Blob, sent?: (share: number) => void): Promise<Answer> {
  // Only this, and not `fetch`, tells how far an upload has come.
  const request = new XMLHttpRequest()
  return new Promise((resolve, reject) => {
    request.upload.onprogress = ({ loaded, total }) => sent?.(loaded / total)
    request.onerror = () => reject(new Error('It did not reach the TV; see that the TV is on'))
    request.onload = () => {
      if (request.status === 200) resolve(JSON.parse(request.responseText) as Answer)
      else reject(new Error(request.responseText.trim()))
    }
    request.open('POST', path)
    request.send(body)
  })
}

export function tell(status: HTMLElement, news: string | Error): void {
  status.classList.toggle('refusal', news instanceof Error)
  status.textContent = news instanceof Error ? news.message : news
}
