import { type Options, SelectField } from "../controls/Field";

const encodings: Options<string> = [
  ["", "Detect it"],
  ["utf-8", "Unicode (UTF-8)"],
  ["windows-1256", "Arabic (Windows-1256)"],
  ["windows-1257", "Baltic (Windows-1257)"],
  ["windows-1250", "Central European (Windows-1250)"],
  ["gbk", "Chinese, simplified (GBK)"],
  ["big5", "Chinese, traditional (Big5)"],
  ["windows-1251", "Cyrillic (Windows-1251)"],
  ["ibm866", "Cyrillic (DOS 866)"],
  ["windows-1253", "Greek (Windows-1253)"],
  ["windows-1255", "Hebrew (Windows-1255)"],
  ["shift_jis", "Japanese (Shift JIS)"],
  ["euc-kr", "Korean (EUC-KR)"],
  ["windows-874", "Thai (Windows-874)"],
  ["windows-1254", "Turkish (Windows-1254)"],
  ["windows-1258", "Vietnamese (Windows-1258)"],
  ["windows-1252", "Western (Windows-1252)"],
];

export function EncodingField(props: { value: string; onChange: (value: string) => void }) {
  return <SelectField label="Encoding" hint="Choose one if letters came out wrong." options={encodings} {...props} />;
}
