import { Found } from "../core/Marks";

function Sheet({ text }: { text: string }) {
  const lines = text.split("\n").filter(Boolean);
  const name = lines[0]?.startsWith("## ") ? lines.shift()?.slice(3) : undefined;
  return (
    <>
      {name && (
        <h3>
          <Found text={name} />
        </h3>
      )}
      <table tabIndex={0}>
        <tbody>
          {lines.map((line, row) => (
            <tr key={row}>
              {line.split(" | ").map((cell, column) => (
                <td key={column}>
                  <Found text={cell} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

/** A workbook's text has a heading for each sheet and a line for each row. Its cells are not Markdown. */
export function Sheets({ text }: { text: string }) {
  return (
    <div className="prose">
      {text
        .trim()
        .split(/\n\n(?=## )/)
        .map((sheet, index) => (
          <Sheet key={index} text={sheet} />
        ))}
    </div>
  );
}
