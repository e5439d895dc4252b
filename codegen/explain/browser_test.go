package explain_test

import (
	"bufio"
	"encoding/json"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/targets/run/runtest"
)

// A browser is one tab of Chromium, driven by its debugging protocol over a pair of pipes.
type browser struct {
	t        testing.TB
	requests *os.File
	replies  *bufio.Reader
	session  string
	serial   int
}

type object = map[string]any

func startBrowser(t testing.TB) *browser {
	flags := []string{"--headless", "--remote-debugging-pipe", "--user-data-dir=" + t.TempDir(), "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync"}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // it will not start as root otherwise
	}
	command := exec.Command(runtest.RequireCommand(t, "chromium"), flags...)
	theirInput, requests, err := os.Pipe()
	check(t, err)
	replies, theirOutput, err := os.Pipe()
	check(t, err)
	// Its helpers inherit the output, so Wait returns only when all have left the profile alone.
	command.ExtraFiles, command.Stderr, command.WaitDelay = []*os.File{theirInput, theirOutput}, io.Discard, 10*time.Second
	check(t, command.Start())
	theirInput.Close()
	theirOutput.Close()
	t.Cleanup(func() {
		requests.Close() // which ends it
		defer time.AfterFunc(20*time.Second, func() { command.Process.Kill() }).Stop()
		command.Wait()
		replies.Close()
	})
	check(t, replies.SetReadDeadline(time.Now().Add(5*time.Minute)))

	b := &browser{t: t, requests: requests, replies: bufio.NewReader(replies)}
	tab := b.call("Target.createTarget", object{"url": "about:blank"})
	b.session = b.call("Target.attachToTarget", object{"targetId": tab["targetId"], "flatten": true})["sessionId"].(string)
	b.call("Page.enable", nil)
	b.call("Runtime.enable", nil)
	b.call("Network.enable", nil)
	b.call("Emulation.setFocusEmulationEnabled", object{"enabled": true})
	b.call("Emulation.setDeviceMetricsOverride", object{"width": 1440, "height": 760, "deviceScaleFactor": 1, "mobile": false})
	return b
}

type message struct {
	ID        int    `json:"id,omitempty"`
	SessionID string `json:"sessionId,omitempty"`
	Method    string `json:"method,omitempty"`
	Params    object `json:"params,omitempty"`
	Result    object `json:"result,omitempty"`
	Error     object `json:"error,omitempty"`
}

func (b *browser) send(method string, params object) {
	b.serial++
	request, err := json.Marshal(message{ID: b.serial, SessionID: b.session, Method: method, Params: params})
	check(b.t, err)
	_, err = b.requests.Write(append(request, 0))
	check(b.t, err)
}

// await reads up to some message. The test fails on the way if the page throws, or asks for anything but itself.
func (b *browser) await(wanted func(message) bool) message {
	b.t.Helper()
	for {
		text, err := b.replies.ReadBytes(0)
		check(b.t, err)
		var m message
		check(b.t, json.Unmarshal(text[:len(text)-1], &m))
		if m.Error != nil || m.Result["exceptionDetails"] != nil || m.Method == "Runtime.exceptionThrown" ||
			m.Method == "Network.requestWillBeSent" && m.Params["type"] != "Document" {
			b.t.Fatalf("%.1000s", text)
		}
		if wanted(m) {
			return m
		}
	}
}

func (b *browser) call(method string, params object) object {
	b.t.Helper()
	b.send(method, params)
	return b.await(func(m message) bool { return m.ID == b.serial }).Result
}

func writePage(t testing.TB, report *explain.Report) string {
	file, err := os.Create(filepath.Join(t.TempDir(), "page.html"))
	check(t, err)
	check(t, report.WriteHTML(file))
	check(t, file.Close())
	return file.Name()
}

func (b *browser) open(path string) {
	b.send("Page.navigate", object{"url": (&url.URL{Scheme: "file", Path: path}).String()})
	b.await(func(m message) bool { return m.Method == "Page.loadEventFired" })
	b.awaitFrame()
}

func (b *browser) awaitFrame() {
	b.eval("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
}

// eval returns the value of a JavaScript expression, as text.
func (b *browser) eval(expression string) string {
	b.t.Helper()
	result := b.call("Runtime.evaluate", object{"expression": "Promise.resolve(" + expression + ").then(String)", "awaitPromise": true})
	return result["result"].(object)["value"].(string)
}

var keyCodes = object{"Tab": 9, "Enter": 13, " ": 32, "End": 35, "Home": 36, "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}

func (b *browser) press(keys ...string) {
	for _, key := range keys {
		event := object{"type": "keyDown", "key": key}
		if code, ok := keyCodes[key]; ok {
			event["windowsVirtualKeyCode"] = code
		}
		if len(key) == 1 {
			event["text"] = key
		} else if key == "Enter" {
			event["text"] = "\r"
		}
		b.call("Input.dispatchKeyEvent", event)
		b.call("Input.dispatchKeyEvent", object{"type": "keyUp", "key": key})
	}
}

// click presses the mouse on the first element that a selector matches and that holds some text.
func (b *browser) click(selector, text string) {
	b.t.Helper()
	b.awaitFrame()
	arguments, _ := json.Marshal([]string{selector, text})
	var at struct{ X, Y float64 }
	check(b.t, json.Unmarshal([]byte(b.eval(`(([selector, text]) => JSON.stringify(
		[...document.querySelectorAll(selector)].find(e => e.textContent.includes(text)).getBoundingClientRect()))(`+string(arguments)+`)`)), &at))
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.call("Input.dispatchMouseEvent", object{"type": kind, "x": at.X + 3, "y": at.Y + 6, "button": "left", "clickCount": 1})
	}
}

func (b *browser) prefer(scheme string) {
	b.call("Emulation.setEmulatedMedia", object{"features": []object{{"name": "prefers-color-scheme", "value": scheme}}})
}
