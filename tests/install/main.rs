//! A user's program, which `.ci/install` builds outside the checkout.

fn main() -> Result<(), fabo::NetError> {
    let net = fabo::Net::new([(0, 0), (60, 40), (80, -20)])?;
    println!("{}", fabo::route(&net, &fabo::Options::new()).edge_length());
    Ok(())
}
