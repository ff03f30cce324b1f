//! Reading, solving and checking.

use polyopt::{Domain, Format, Polynomials, ReadOptions, Sense};
use pyo3::prelude::*;

use crate::errors::{bad_input, describe, rejected, unreadable, unsolved};
use crate::job::{self, Settings};
use crate::number::Number;
use crate::solution::Solution;

/// The text of a proof, and what it leaves unproved.
type Proof = (String, Vec<String>);

/// The attributes of the package's `Reading`.
#[derive(FromPyObject)]
struct Reading {
    format: String,
    fractions: bool,
    origin: Option<String>,
    objective: Option<usize>,
    column_names: Option<Vec<u8>>,
}

#[pyclass(frozen, module = "polyopt._native")]
pub(crate) struct Problem(polyopt::Problem);

#[pymethods]
impl Problem {
    /// The problem and its warnings.
    #[staticmethod]
    fn read(py: Python<'_>, data: &[u8], reading: Reading) -> PyResult<(Self, Vec<String>)> {
        let Reading { format, fractions, origin, objective, column_names } = reading;
        let (data, format) = (data.to_vec(), format.parse::<Format>().map_err(bad_input)?);
        let options = objective
            .into_iter()
            .fold(ReadOptions::new().fractions(fractions), ReadOptions::objective);
        let options = column_names.into_iter().fold(options, ReadOptions::column_names);
        job::run_cancellable(py, move |limits| {
            let problem = polyopt::Problem::read_within(&data, format, &options, limits);
            let problem = problem.map_err(crate::errors::internal)?;
            let problem = problem.map_err(|error| unreadable(&error, origin.as_deref()))?;
            let warnings =
                problem.warnings().iter().map(|own| describe(own, origin.as_deref())).collect();
            Ok((Self(problem), warnings))
        })
    }

    #[getter]
    fn variables(&self) -> Vec<(&str, &str)> {
        let domain = |own| match own {
            Domain::Real => "real",
            Domain::Binary => "binary",
            _ => "integer",
        };
        self.0.variables().iter().map(|own| (own.name.as_str(), domain(own.domain))).collect()
    }

    #[getter]
    fn sense(&self) -> &str {
        if self.0.sense() == Sense::Minimize { "minimize" } else { "maximize" }
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        let problem = self.0.clone();
        job::run(py, move || Ok(format!("{problem:#}")))
    }

    fn solve(
        &self,
        py: Python<'_>,
        settings: Settings,
        polynomials: &str,
        with_proof: bool,
    ) -> PyResult<(Solution, Option<Proof>)> {
        let (problem, polynomials) =
            (self.0.clone(), polynomials.parse::<Polynomials>().map_err(bad_input)?);
        settings.run(py, move |options| {
            let found = match with_proof {
                true => problem.prove(polynomials, options).map(|(own, proof)| {
                    (own, Some((proof.to_string(), proof.unproved().to_vec())))
                }),
                false => problem.solve_for(polynomials, options).map(|own| (own, None)),
            };
            let (solution, proof) = found.map_err(|error| unsolved(&problem, error))?;
            Ok((Solution::new(problem, solution), proof))
        })
    }

    fn is_feasible(&self, py: Python<'_>, settings: Settings) -> PyResult<bool> {
        let problem = self.0.clone();
        settings.run(py, move |options| {
            problem.is_feasible_with(options).map_err(|error| unsolved(&problem, error))
        })
    }

    fn sample_points(&self, py: Python<'_>, settings: Settings) -> PyResult<Vec<Vec<Number>>> {
        let problem = self.0.clone();
        settings.run(py, move |options| {
            let points =
                problem.sample_points_with(options).map_err(|error| unsolved(&problem, error))?;
            Ok(points.iter().map(Number::coordinates).collect())
        })
    }

    /// What is proved, what is not, and both in words.
    fn check(
        &self,
        py: Python<'_>,
        answer: &[u8],
        proof: Option<&[u8]>,
    ) -> PyResult<(Vec<String>, Vec<String>, String)> {
        let (problem, answer, proof) = (self.0.clone(), answer.to_vec(), proof.map(<[u8]>::to_vec));
        job::run(py, move || {
            let report = proof.map_or_else(
                || problem.check(&answer),
                |proof| problem.check_proof(&answer, &proof[..]),
            );
            let (text, report) =
                report.map(|report| (report.to_string(), report)).map_err(rejected)?;
            Ok((report.proved, report.not_proved, text))
        })
    }
}
