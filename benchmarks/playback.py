"""The frame rate of chapter 5 in JupyterLab while a mechanism plays, beside that of the same page at rest."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tools.live_lab import browse, find_panel, require_chromium, run_notebook, serve

TARGET = 0.9
FRAMES_PER_SECOND = """() => new Promise(resolve => {
    const times = [];
    const count = now => times.push(now) && now - times[0] < 3000
        ? requestAnimationFrame(count) : resolve(1000 * (times.length - 1) / (now - times[0]));
    requestAnimationFrame(count);
})"""
PRESS = "(buttons, label) => buttons.filter(button => button.title === label).forEach(button => button.click())"


def run() -> bool:
    """Print the table, and tell whether every panel meets the target."""
    print(f"\nFrames a second, with all of chapter 5's panels set to play. Target: {TARGET} times the idle rate.\n")
    print("| in view | idle | playing | ratio |\n|---|---|---|---|")
    ratios = []
    with TemporaryDirectory() as scratch, serve(Path(scratch)) as server, browse(require_chromium()) as page:
        run_notebook(page, server, "05_feedback.ipynb")
        buttons = page.locator(".lstheory-player button")
        for title in page.locator(".lstheory-title").all_text_contents():
            panel = find_panel(page, title)
            buttons.evaluate_all(PRESS, "Pause")
            panel.get_by_role("slider", name="Time", exact=True).fill("0")
            idle = page.evaluate(FRAMES_PER_SECOND)
            buttons.evaluate_all(PRESS, "Play")
            playing = page.evaluate(FRAMES_PER_SECOND)
            if not panel.get_by_role("button", name="Pause").count():
                raise RuntimeError(f"{title!r} stopped playing too soon.")
            ratios.append(playing / idle)
            print(f"| {title.partition(':')[0]} | {idle:.1f} | {playing:.1f} | {ratios[-1]:.2f} |")
    return min(ratios) >= TARGET
