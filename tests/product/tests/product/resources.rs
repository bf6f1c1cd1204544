//! Files, tables and discussion.

use crate::prelude::*;

fn rows(person: &Device, table: &str) -> Value {
    person.call("table.show", json!({"id": table}))["rows"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row["cells"].clone())
        .collect()
}

fn pdf_saying(text: &str) -> Vec<u8> {
    let content = format!("BT /F1 12 Tf 72 720 Td ({text}) Tj ET");
    let objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents 4 0 R /Resources << /Font << /F1 5 0 R >> >> >>",
        &format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
    ];
    let (mut pdf, mut index) = (String::from("%PDF-1.4\n"), String::from("xref\n0 6\n0000000000 65535 f \n"));
    for (number, object) in (1..).zip(objects) {
        index += &format!("{:010} 00000 n \n", pdf.len());
        pdf += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    format!("{pdf}{index}trailer\n<< /Size 6 /Root 1 0 R >>\nstartxref\n{}\n%%EOF", pdf.len()).into()
}

on_every_remote! {
    fn files_travel_whole_and_concurrent_replacements_fork_and_outlive_an_erasure(world) {
        let (ada, [ben]) = world.team(["member"]);
        let put = |person: &Device, name: &str, bytes: &[u8], replace: &Value| {
            std::fs::write(world.path(name), bytes).unwrap();
            person.call("file.add", json!({"path": world.path(name), "replace": replace}))["id"].take()
        };
        let content = |person: &Device, id: &Value| (person.call("file.save", json!({"id": id, "path": world.path("out")})), std::fs::read(world.path("out")).unwrap()).1;
        let large: Vec<u8> = (0..3_000_000).map(|_| fastrand::u8(..)).collect();
        let file = put(&ada, "data.bin", &large, &Value::Null);
        put(&ada, "report.pdf", &pdf_saying("Quarterly kestrel"), &Value::Null);
        put(&ada, "broken.pdf", b"%PDF-1.4 nothing more", &Value::Null);
        world.converge(&[&ada, &ben]);
        assert!(content(&ben, &file) == large);
        assert_eq!(ben.found("kestrel"), ["report.pdf"]);

        put(&ada, "a", b"Ada's", &file);
        put(&ben, "b", b"Ben's", &file);
        world.converge(&[&ada, &ben]);
        let copy = ada.get("conflict.list")[0]["id"].take();
        assert_eq!((content(&ben, &file), content(&ada, &copy)), (b"Ada's".into(), b"Ben's".into()));
        ada.call("item.trash", json!({"id": file}));
        ada.get("trash.empty");
        world.converge(&[&ada, &ben]);
        assert_eq!(content(&world.bring_in(&ada, "Cy", "viewer"), &copy), b"Ben's");
        assert!(world.remote_files().iter().all(|(_, bytes)| bytes.len() < large.len()));
    }
}

#[test]
fn different_cells_merge_and_the_same_cell_forks_the_row() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let table = ada.make(json!({"kind": "table", "title": "Stock", "body": "part,count\nbolts,1\nnuts,2\nwashers,3"}));
    world.converge(&[&ada, &ben]);
    let ids = texts(&ada.call("table.show", json!({"id": table}))["rows"], "id");
    let set = |person: &Device, row: &str, cells: Value| {
        person.call("table.set_row", json!({"id": table, "row": row, "cells": cells}))
    };
    set(&ada, &ids[0], json!({"part": "screws"}));
    set(&ben, &ids[0], json!({"COUNT": "10"}));
    set(&ada, &ids[1], json!({"count": 20}));
    set(&ben, &ids[1], json!({"count": 21}));
    ben.call("table.set_row", json!({"id": table, "row": ids[2], "remove": true}));
    world.converge(&[&ada, &ben]);
    assert_eq!(rows(&ada, &table), json!([["screws", 10], ["nuts", 20], ["nuts", 21]]));
    assert_eq!(
        (&ada.call("table.show", json!({"id": table}))["rows"][2]["copy_by"], ada.titles().len()),
        (&json!("Ben"), 1)
    );
    assert_eq!((ada.found("screws").len(), ada.found("washers").len()), (1, 0));
    assert_eq!(ada.refusal("table.set_row", json!({"id": table, "cells": {"count": "many"}})), Invalid);
    assert_eq!(ada.refusal("table.set_column", json!({"id": table, "column": "part", "type": "date"})), Invalid);
    ada.call("table.set_column", json!({"id": table, "column": "count", "type": "text"}));
    assert_eq!(rows(&ada, &table)[0], json!(["screws", "10"]));
}

#[test]
fn csv_comes_in_as_spreadsheets_save_it_and_no_cell_goes_out_as_a_formula() {
    let (world, ada) = alone();
    let text =
        "Price list;;;;\r\n\r\nName;Price;Code;Sold;Since\r\n=cmd|x;-1,5;007;TRUE;2026-01-31\r\nCafé;2;010;false;\r\n";
    std::fs::write(
        world.path("prices.csv"),
        [0xFEFF].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    )
    .unwrap();
    assert_eq!(ada.call("import", json!({"path": world.path("prices.csv")}))["imported"], 1);
    let (table, expected) = (
        texts(&ada.get("item.list"), "id").remove(0),
        json!([["=cmd|x", -1.5, "007", true, "2026-01-31"], ["Café", 2, "010", false, null]]),
    );
    assert_eq!(rows(&ada, &table), expected);
    ada.call("export", json!({"id": table, "path": world.path("out.csv")}));
    let out = std::fs::read_to_string(world.path("out.csv")).unwrap();
    assert_eq!(out, "\u{feff}Name,Price,Code,Sold,Since\n'=cmd|x,-1.5,007,true,2026-01-31\nCafé,2,010,false,\n");
    assert_eq!(rows(&ada, &ada.make(json!({"kind": "table", "title": "Again", "body": out}))), expected);
}

#[test]
fn sql_reads_the_tables_and_nothing_else_within_its_limits() {
    let (world, ada) = alone();
    ada.make(json!({"kind": "table", "title": "My \"stock\"", "body": "part,count\nbolts,1\nnuts,2"}));
    assert_eq!(
        ada.call("table.query", json!({"sql": r#"SELECT sum(count) AS total FROM "my ""stock""""#})),
        json!({"columns": ["total"], "rows": [[3]], "warnings": []})
    );
    let attach = format!("ATTACH '{}' AS other", world.path("other.db").display());
    for sql in [
        "SELECT * FROM revisions",
        "PRAGMA database_list",
        r#"DELETE FROM "my ""stock""""#,
        "SELECT 1; SELECT 2",
        "VACUUM",
        &attach,
        "SELECT zeroblob(1e9)",
        "",
    ] {
        assert_eq!(ada.refusal("table.query", json!({"sql": sql})), Invalid, "{sql}");
    }
    for what in ["count(*)", "n"] {
        assert_eq!(ada.refusal("table.query", json!({"sql": format!("WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT {what} FROM c")})), TooLarge);
    }
}

#[test]
fn people_talk_in_one_line_and_seen_by_rides_on_other_uploads() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let talk = ada.make(json!({"kind": "conversation", "title": "Lunch", "body": "Where?", "people": true}));
    world.converge(&[&ada, &ben]);
    let said = [(&ada, "Noodles"), (&ben, "Soup")]
        .map(|(person, text)| person.call("message.add", json!({"conversation": talk, "text": text}))["id"].take());
    ben.call("message.react", json!({"conversation": talk, "message": said[1], "emoji": "🍜"}));
    let comment = ada.call("comment.add", json!({"id": talk, "text": "Booked"}))["id"].take();
    world.converge(&[&ada, &ben]);
    let last = || ada.show(&talk)["messages"][2].take();
    assert_eq!(
        (texts(&ben.show(&talk)["messages"], "text"), &last()["reactions"][0]["by"]),
        (vec!["Where?".into(), "Noodles".into(), "Soup".into()], &json!(["Ben"]))
    );
    assert_eq!(
        (ben.found("booked"), ben.refusal("comment.remove", json!({"id": talk, "comment": comment}))),
        (vec!["Lunch".into()], Forbidden)
    );

    assert_eq!(ben.show(&talk)["unread"], true);
    ben.call("item.mark_read", json!({"id": talk}));
    assert_eq!((&ben.show(&talk)["unread"], &ben.sync()["bytes_up"]), (&json!(false), &json!(0)));
    ben.write("Something else", "");
    world.converge(&[&ben, &ada]);
    assert_eq!(last()["seen_by"], json!(["Ben"]));

    ada.call("settings.set", json!({"key": "read_receipts", "value": false}));
    ada.call("item.mark_read", json!({"id": talk}));
    ada.write("Another", "");
    world.converge(&[&ada, &ben]);
    assert_eq!(ben.show(&talk)["messages"][2]["seen_by"], json!([]));
}

#[test]
fn a_column_is_read_as_numbers_or_dates_only_where_there_is_one_way_to() {
    let (_world, ada) = alone();
    let cases = [
        (["1.200", "1,5"], json!([1200, 1.5])),
        (["1,200", "1.5"], json!([1200, 1.5])),
        (["1 200,25", "-3"], json!([1200.25, -3])),
        (["1.200", "7"], json!(["1.200", "7"])),
        (["01/02/2027", "31/01/2027"], json!(["2027-02-01", "2027-01-31"])),
        (["01/02/2027", "03/04/2027"], json!(["01/02/2027", "03/04/2027"])),
    ];
    for ([first, second], expected) in cases {
        let table = ada.make(json!({"kind": "table", "title": "T", "body": format!("a;b\n{first};x\n{second};y")}));
        assert_eq!(json!([rows(&ada, &table)[0][0], rows(&ada, &table)[1][0]]), expected);
    }
}
