//! The header is found under the names that real systems give it, or the message says how to name it.

use duely::ProblemKind::Setting;

use crate::*;

const ROW: &str = "A;Acme;Coil;2;2027-03-20";
const ORDER: &str = "A Acme Coil 2 2027-03-21T00:00:00+00:00";

#[track_caller]
fn assert_finds(book: &str) {
    assert_eq!(
        fields(&clean_plan(book, MARCH), "id customer product quantity due"),
        ORDER,
        "{book}"
    );
}

#[test]
fn headers_are_found_in_ten_languages() {
    for header in [
        "DocNum;CardName;ItemCode;Line item quantity;Ship date",
        "Bestellnummer;Kunde;Artikelnummer;Sollmenge;Eckendtermin",
        "Commande;Client;Produit;QUANTITE;Échéance",
        "Pedido;Cliente;Producto;Cantidad;fecha_de_entrega",
        "Pedido;Cliente;Produto;Qtd.;Data de entrega",
        "Ordine;Cliente;Articolo;Quantita\u{300};DataDiConsegna",
        "SİPARİŞ NO;Musteri;Ürün;MIKTAR;Teslim tarihi",
        "订单号;客户;产品;数量;交货日期",
        "注文番号;得意先;品名;数量;納期",
        "주문번호;고객;품목;수량;납기일",
    ] {
        assert_finds(&format!("{header}\n{ROW}\n"));
    }
}

#[test]
fn a_header_that_wraps_a_name_is_taken_if_it_is_alone_and_its_cells_agree() {
    for header in [
        "VBAK-VBELN;Sold to customer;Order Lines/Product;VBAP-KWMENG;Our latest delivery date",
        "Production order no;customer_code;FinishedProductName;open_order_quantity;orders.due_date",
        "销售订单号;客户名称;产品名称;生产数量;要求交货日期",
    ] {
        assert_finds(&format!("{header};Due note;Qty note\n{ROW};17:00;ask\n"));
    }
    assert_refused("Net qty,Gross qty,d\n1,2,3\n", "", Setting, &["no quantity column"]);
}

#[test]
fn what_has_already_happened_is_never_the_quantity_or_the_due_date() {
    for header in [
        "Actual delivery date",
        "Delivery date (actual)",
        "Fecha de entrega real",
        "实际交货日期",
        "Invoice due date",
        "Act. ship date",
    ] {
        assert_refused(
            format!("q,{header}\n1,2027-03-20\n"),
            MARCH,
            Setting,
            &["no due column", "--due COLUMN"],
        );
    }
    for header in ["Delivered quantity", "Confirmed qty", "Quantity (delivered)", "Qty in stock"] {
        assert_refused(format!("{header},d\n1,2\n"), "", Setting, &["no quantity column"]);
    }
}

#[test]
fn a_released_name_outranks_a_new_one_in_any_column_or_row() {
    assert_finds(&format!(
        "Work order;Ship date;Cantidad;Name;Customer;Product;Qty;Due\nW;2027-03-01;9;{ROW}\n"
    ));
    assert_finds(&format!(
        "Ship date;Name;Customer;Product;Qty;Due date (confirmed)\n2027-03-01;{ROW}\n"
    ));
    assert_finds(&format!("Cantidad;Termin\nName;Customer;Product;Qty;Due\n{ROW}\n"));
}

#[test]
fn an_item_is_a_product_only_if_it_is_no_number() {
    assert_eq!(fields(&plan("Item,q,d\nchair,1,1\n", ""), "product"), "chair");
    assert_eq!(fields(&plan("Item,q,d\n10,1,1\n", ""), "product"), "");
}

#[test]
fn a_missing_column_is_met_with_the_true_header_and_flags_that_work() {
    let book = "Plan,Plan,Plan,Plan\nRef,Zahl,Erfasst,Wann\nA,10,2027-01-05,2027-03-20\n";
    let words = ["row 2", "numbers are in \"Zahl\"", "dates are in \"Erfasst\" and \"Wann\""];
    assert_refused(book, MARCH, Setting, &words);
    assert!(
        try_plan(book, MARCH).unwrap_err().help().ends_with("--quantity \"Zahl\" --due \"Wann\"")
    );
    assert_refused("Ref,A `b`,d\nA,1,2\n", "", Setting, &["--quantity 2"]);
}

#[test]
fn a_known_header_settles_a_short_files_encoding() {
    let book = encoding_rs::GBK.encode("订单号,客户,数量,交期\nA,宝钢,5,9\n").0;
    assert_eq!(fields(&plan(book, ""), "id customer"), "A 宝钢");
}
