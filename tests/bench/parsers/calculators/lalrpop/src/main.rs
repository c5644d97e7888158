lalrpop_util::lalrpop_mod!(calculator);

fn main() {
    for sum in std::env::args().skip(1) {
        println!("{}", calculator::ExprParser::new().parse(&sum).unwrap());
    }
}
