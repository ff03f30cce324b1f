//! Serde support, in the shapes of the JSON answer. What is read back is validated as a number or
//! a point; only [`Problem::check`](crate::Problem::check) holds it against a problem.

use std::error::Error;
use std::sync::Arc;

use polyopt_core::{ClaimedOutcome, ClaimedPoint, Outcome as CoreOutcome};
use polyopt_formats::{AnswerDocument, NumberDocument, PointDocument};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::point::Names;
use crate::{Answer, DEFAULT_DIGITS, Number, Point, Report, Solution};

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        NumberDocument::new(self, DEFAULT_DIGITS).serialize(serializer)
    }
}

impl Serialize for Point {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        PointDocument::new(self.variables(), self.parametrization(), DEFAULT_DIGITS)
            .serialize(serializer)
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.writer().to_document().serialize(serializer)
    }
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.report().serialize(serializer)
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.report().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = NumberDocument::deserialize(deserializer)?.into_claim().to_number();
        Ok(number.map_err(de::Error::custom)?.simplified().into())
    }
}

impl<'de> Deserialize<'de> for Point {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let claimed = PointDocument::deserialize(deserializer)?.into_claim();
        let claimed = claimed.map_err(de::Error::custom)?;
        Ok(Self::new(&names_of(Some(&claimed)), claimed.to_point().map_err(de::Error::custom)?))
    }
}

impl<'de> Deserialize<'de> for Answer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        answer_of(AnswerDocument::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

fn answer_of(document: AnswerDocument<'_>) -> Result<Answer, Box<dyn Error>> {
    let claim = document.into_claim()?;
    let (outcome, point) = match &claim.outcome {
        ClaimedOutcome::Attained { value, point } => {
            let value = value.to_number()?.simplified();
            (CoreOutcome::Attained { value, point: point.to_point()? }, Some(point))
        }
        ClaimedOutcome::NotAttained { value, witness: Some(point) } => {
            let value = value.to_number()?.simplified();
            (CoreOutcome::NotAttained { value, witness: point.to_point()? }, Some(point))
        }
        ClaimedOutcome::Unbounded { witness: Some(witness) } => {
            let point = witness.coordinates();
            let witness = witness.with_coordinates(point.to_point()?);
            (CoreOutcome::Unbounded { witness }, Some(point))
        }
        ClaimedOutcome::Infeasible => (CoreOutcome::Infeasible, None),
        _ => return Err("missing field `witness`".into()),
    };
    Ok(Answer::new(claim.sense, &names_of(point), outcome))
}

fn names_of(point: Option<&ClaimedPoint>) -> Arc<Names> {
    let variables = point.into_iter().flat_map(ClaimedPoint::variables).map(Into::into).collect();
    Arc::new(Names { variables, model: None })
}
