// Asks the server for the newest request only.

/** An answer that is this late is given up for the next, and the server stops working on it. */
const MAX_WAIT = 200;

class Client {
  /** `hear` is given each request with its answer, or with why it has none. @param {(request: any, answer: Answer | null, trouble?: string) => void} hear */
  constructor(hear) {
    this.hear = hear;
    this.name = Math.random().toString(36).slice(2);
    this.waiting = this.sent = null;
    this.isLate = false;
    this.timer = 0;
  }

  get isBusy() {
    return Boolean(this.sent);
  }

  /** @type {(request: object) => void} */
  ask(request) {
    this.waiting = request;
    if (!this.sent || this.isLate) this.send();
  }

  async send() {
    const request = this.waiting;
    [this.sent, this.waiting, this.isLate] = [request, null, false];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => (this.waiting ? this.send() : (this.isLate = true)), MAX_WAIT);
    let [answer, trouble] = [null, undefined];
    try {
      const response = await fetch(`answer?${this.name}`, { method: "POST", body: JSON.stringify(request) });
      if (response.ok) answer = await response.json();
      else trouble = await response.text();
    } catch {
      trouble = "The server does not answer. Start `regex-grammar serve` again, and go on typing.";
    }
    if (this.sent !== request) return;
    clearTimeout(this.timer);
    this.sent = null;
    if (this.waiting) this.send();
    this.hear(request, answer, trouble);
  }
}
