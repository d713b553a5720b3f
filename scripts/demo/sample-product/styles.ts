export const STYLES = `
:root { color-scheme: light; font: 15px/1.5 system-ui, sans-serif; color: #1c2b27; }
body { margin: 0; background: #f3f7f5; }
header { display: flex; flex-wrap: wrap; gap: 4px 16px; align-items: baseline; padding: 14px 24px; background: #0f4c3f; color: #d5ebe4; }
header a { color: #fff; font-size: 18px; font-weight: 700; text-decoration: none; }
main { display: grid; gap: 16px; max-width: 760px; margin: 0 auto; padding: 28px 16px; }
section { padding: 20px; border: 1px solid #d8e2de; border-radius: 10px; background: #fff; }
h1, h2, p { margin: 0; overflow-wrap: anywhere; }
h1 { font-size: 24px; }
h2 { display: flex; gap: 10px; align-items: center; font-size: 17px; }
a { color: #0b6652; }
ul { margin: 12px 0 0; padding: 0; list-style: none; }
li { display: flex; gap: 12px; justify-content: space-between; align-items: center; padding: 8px 0; border-top: 1px solid #e8eeeb; overflow-wrap: anywhere; }
form, .actions { display: flex; flex-wrap: wrap; gap: 8px; }
section > form, .actions { margin-top: 14px; }
input { flex: 1; min-width: 0; padding: 8px 12px; border: 1px solid #869792; border-radius: 6px; font: inherit; }
button, .button { padding: 8px 14px; border: 0; border-radius: 6px; background: #0b6652; color: #fff; font: inherit; font-weight: 600; text-decoration: none; cursor: pointer; }
li button { padding: 0; background: none; color: #0b6652; font-weight: 400; text-decoration: underline; }
.muted { color: #55655f; }
.badge { flex: none; padding: 1px 10px; border-radius: 99px; background: #e8eeeb; font-size: 13px; font-weight: 600; }
.unlocked, .done { background: #d6f3e4; color: #0b5a36; }
.locked, .skipped { background: #fde6d8; color: #8a3508; }
`;
