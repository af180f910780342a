//! Results against answers computed to 60 digits with mpmath.

use serde_json::Value;
use tangentia_linalg::{Complex, HermitianEigen, Matrix, Scalar, Sylvester};

/// A list of rows, whose complex entries are `[re, im]`.
fn matrix<T: Scalar<Real = f64>>(rows: &Value) -> Matrix<T> {
    let length = |list: &Value| list.as_array().unwrap().len();
    Matrix::from_fn(length(rows), length(&rows[0]), |i, j| match &rows[i][j] {
        Value::Array(parts) => {
            T::from_parts(parts[0].as_f64().unwrap(), parts[1].as_f64().unwrap())
        }
        real => T::from_f64(real.as_f64().unwrap()),
    })
}

fn relative_error<T: Scalar<Real = f64>>(routine: &str, case: &Value) -> f64 {
    let a = matrix::<T>(&case["a"]);
    let computed = match routine {
        "exp" => a.exp(),
        "log" => a.log(),
        "sqrt" => a.sqrt(),
        "sylvester" => {
            Sylvester::new(&a, &matrix(&case["b"])).and_then(|s| s.solve(&matrix(&case["c"])))
        }
        "hermitian_eigenvalues" => HermitianEigen::new(&a)
            .map(|eigen| Matrix::from_fn(1, a.rows(), |_, j| T::from_real(eigen.values()[j]))),
        other => panic!("no routine is called {other}"),
    };
    let answer = match &case["answer"] {
        rows if rows[0].is_array() => matrix::<T>(rows),
        values => matrix(&Value::Array(vec![values.clone()])),
    };
    (computed.unwrap() - &answer).norm() / answer.norm()
}

#[test]
fn every_reference_case_is_met_in_real_and_in_complex_arithmetic() {
    let routines: Value = serde_json::from_str(include_str!("../fixtures/linalg.json")).unwrap();
    let mut count = 0;
    for (routine, cases) in routines.as_object().unwrap() {
        for case in cases.as_array().unwrap() {
            let name = case["name"].as_str().unwrap();
            let tolerance = match name {
                "large-skew" | "near-identity" | "near-half-turn" => 2e-12,
                _ => 1e-13,
            };
            let mut errors = vec![relative_error::<Complex<f64>>(routine, case)];
            if !case["a"][0][0].is_array() {
                errors.push(relative_error::<f64>(routine, case));
            }
            println!("{routine} {name}: {errors:?}");
            assert!(
                errors.iter().all(|&error| error <= tolerance),
                "{routine} {name}: {errors:?}"
            );
            count += 1;
        }
    }
    assert_eq!(count, 21);
}
